import { basename, dirname, extname, join, resolve } from 'node:path';
import { PROFILES, profileNamed } from '../../dialects/profiles.ts';
import { findMockFile, isPath } from '../../loader/mocks/mock-files.ts';
import { ProjectLayout } from '../../loader/resolve/project-layout.ts';
import { Resolver, type Target } from '../../loader/resolve/resolver.ts';
import type { Settings } from '../../settings/settings.ts';
import { displayPath } from '../../system/paths.ts';
import { isFile, readIntoScratchBuffer, realpath, statOf } from '../../system/real-fs.ts';
import { decodeText } from '../../system/text.ts';
import { mentionsIn } from './mentions.ts';

/** One of the project's files, and what it can load. */
export interface SourceNode {
  readonly files: ReadonlySet<string>;
  /** The `stemOf` each name in it, which finds a file that is no longer there. */
  readonly stems: ReadonlySet<string>;
  /** A package may read any file of the project, such as a template. */
  readonly usesPackage: boolean;
  /** Why it may use any file. It starts with the file's name. */
  readonly doubt: string | undefined;
}

const WITHOUT_IMPORTS = /\.(json|snap|txt|csv|ya?ml|png|jpe?g|gif|webp|svg|ico|woff2?|ttf|pdf|zip|gz|wasm|node)$/;
const LEAF: SourceNode = { files: new Set(), stems: new Set(), usesPackage: false, doubt: undefined };
const PROVIDED = ['tmock', 'tmock/compat', ...PROFILES.flatMap(({ specifiers }) => specifiers)];

/** Equal for a file and for each way to name it: `a` for `src/a.ts`, `src/a/index.ts` and `@/a.js?raw`. */
export function stemOf(name: string): string {
  const path = name.replace(/\?.*/, '');
  const stem = basename(path, extname(path));
  return stem === 'index' ? basename(dirname(path)) : stem;
}

/** The imports among the files of one project, found without running or compiling any. */
export class SourceGraph {
  readonly #settings: Settings;
  readonly #layout: ProjectLayout;
  readonly #resolver: Resolver;
  readonly #nodes = new Map<string, SourceNode>();
  readonly #hasMockFolder = new Map<string, boolean>();

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#layout = new ProjectLayout(settings);
    const rules = profileNamed(settings.dialect)?.modules;
    this.#resolver = new Resolver(this.#layout, { ...settings, provided: PROVIDED, rules });
  }

  /** The files, and all that they can load. */
  reachOf(files: Iterable<string>): Map<string, SourceNode> {
    const found = new Set(files);
    const nodes = new Map<string, SourceNode>();
    for (const path of found) {
      const node = this.#nodes.get(path) ?? this.#read(path);
      this.#nodes.set(path, node);
      nodes.set(path, node);
      for (const file of node.files) found.add(file);
    }
    return nodes;
  }

  #read(path: string): SourceNode {
    if (WITHOUT_IMPORTS.test(path)) return LEAF;
    const { adopted, root } = this.#settings;
    const shown = displayPath(root, path);
    let text: string;
    try {
      text = decodeText(readIntoScratchBuffer(path));
    } catch {
      return { ...LEAF, doubt: `${shown} cannot be read` };
    }
    const mentions = mentionsIn(text, Boolean(adopted?.pipeline ?? adopted?.typecheck));
    const files = new Set<string>();
    const stems = new Set<string>();
    let { doubt } = mentions;
    let usesPackage = false;
    for (const name of [...mentions.specifiers, ...mentions.optional, ...mentions.paths]) {
      const isImport = mentions.specifiers.has(name);
      const targets = isImport || mentions.optional.has(name) || isPath(name) ? this.#targetsOf(name, path) : [];
      if (isImport && targets.length === 0) doubt ??= `imports "${name}", which was not found`;
      for (const target of targets) {
        if (!('path' in target)) continue;
        const isInstalled = this.#layout.isInPackage(target.path);
        if (!isInstalled) files.add(target.path);
        // A linked package may be built from sources that nothing imports.
        usesPackage ||= isInstalled || !target.path.startsWith(root);
      }
      const mock = this.#mockFileOf(name, targets[0]);
      for (const file of [mock ?? [], isImport ? [] : this.#filesNamed(name, path)].flat()) files.add(file);
      stems.add(stemOf(isPath(name) ? resolve(dirname(path), name) : name));
    }
    return { files, stems, usesPackage, doubt: doubt && `${shown} ${doubt}` };
  }

  /** A bare name may lead to other files for `import` than for `require`. */
  #targetsOf(specifier: string, importer: string): Target[] {
    return (isPath(specifier) ? (['import'] as const) : (['import', 'require'] as const)).flatMap((condition) => {
      try {
        return this.#resolver.resolve(specifier, importer, condition);
      } catch {
        return [];
      }
    });
  }

  #filesNamed(name: string, importer: string): string[] {
    return [dirname(importer), this.#settings.root]
      .map((folder) => resolve(folder, name))
      .filter((path) => isFile(path) && !this.#layout.isInPackage(path))
      .map((path) => realpath(path));
  }

  #mockFileOf(specifier: string, target: Target | undefined): string | undefined {
    const { configDir, adopted } = this.#settings;
    const folders = [configDir, ...(target?.kind === 'file' ? [dirname(target.path)] : [])];
    const mayBeMocked = adopted?.manualMocks || folders.some((folder) => this.#hasMocksIn(folder));
    return mayBeMocked
      ? findMockFile(specifier, target, { layout: this.#layout, settings: this.#settings })
      : undefined;
  }

  #hasMocksIn(folder: string): boolean {
    const has = this.#hasMockFolder.get(folder) ?? statOf(join(folder, '__mocks__')) !== undefined;
    this.#hasMockFolder.set(folder, has);
    return has;
  }
}
