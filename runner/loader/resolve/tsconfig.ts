import { basename, dirname, join, resolve } from 'node:path';
import type { TsConfigResult } from 'get-tsconfig';
import lazy from '../../system/lazy.cts';
import { toPosix } from '../../system/paths.ts';
import { isFile, withRealFs } from '../../system/real-fs.ts';
import { messageOf, notJson, readText } from '../../system/text.ts';

const EMIT_OPTIONS = [
  'alwaysStrict',
  'emitDecoratorMetadata',
  'experimentalDecorators',
  'importsNotUsedAsValues',
  'jsx',
  'jsxFactory',
  'jsxFragmentFactory',
  'jsxImportSource',
  'preserveValueImports',
  'strict',
  'strictNullChecks',
  'target',
  'useDefineForClassFields',
  'verbatimModuleSyntax',
] as const;

interface Tsconfig {
  readonly emitOptions: Record<string, unknown>;
  includes(path: string): boolean;
  mapPath(specifier: string): string[];
}

const COMMENTS = /("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[\s\S]*?\*\//g;
const TRAILING_COMMAS = /("(?:[^"\\]|\\.)*")|,(?=\s*[}\]])/g;

/** get-tsconfig makes what it can of broken JSON, and the options after the fault would be lost in silence. */
function checkSyntax(text: string, path: string): void {
  const keepStrings = (match: string, string?: string): string => string ?? ' '.repeat(match.length);
  try {
    JSON.parse(text.replace(COMMENTS, keepStrings).replace(TRAILING_COMMAS, keepStrings).trimEnd() || '{}');
  } catch (error) {
    throw new Error(notJson(basename(path), text, error));
  }
}

/** get-tsconfig reads through its cache. Answering there lets an extended file be UTF-16 too, as `tsc` does. */
class DecodingCache extends Map<string, string> {
  readonly texts = new Map<string, string>();

  override get(key: string): string | undefined {
    const path = /^readFileSync:(.*):utf8$/s.exec(key)?.[1];
    if (path === undefined) return super.get(key);
    this.texts.set(path, readText(path));
    return this.texts.get(path);
  }
}

function parseChecked(path: string): TsConfigResult['config'] {
  const cache = new DecodingCache();
  try {
    return withRealFs(() => lazy.getTsconfig().parseTsconfig(path, cache));
  } finally {
    // Checked only now, because get-tsconfig hides what a read throws.
    for (const [file, text] of cache.texts) checkSyntax(text, file);
  }
}

/** The file's settings, then those of the projects that it refers to. */
function readTsconfigs(path: string, seen = new Set<string>()): Tsconfig[] {
  if (seen.has(path) || !isFile(path)) return [];
  seen.add(path);
  const library = lazy.getTsconfig();
  let result: TsConfigResult;
  let mapPath: Tsconfig['mapPath'] | null;
  try {
    result = { path: toPosix(path), config: parseChecked(path) };
    mapPath = library.createPathsMatcher(result);
  } catch (error) {
    throw new Error(`${path} cannot be used: ${messageOf(error)}`);
  }
  const { compilerOptions = {}, references = [] } = result.config;
  const matcher = library.createFilesMatcher(result, true);
  const own: Tsconfig = {
    emitOptions: Object.fromEntries(EMIT_OPTIONS.map((name) => [name, compilerOptions[name]])),
    includes: (file) => matcher(file) !== undefined,
    mapPath: mapPath ?? (() => []),
  };
  const referred = references.map((reference) => resolve(dirname(path), reference.path));
  return [own, ...referred.flatMap((to) => readTsconfigs(isFile(to) ? to : join(to, 'tsconfig.json'), seen))];
}

/** Finds the `tsconfig.json` that governs a file: the nearest one that includes it. */
export class Tsconfigs {
  readonly #above = new Map<string, Tsconfig[]>();

  /** With `skipsBroken`, one that cannot be read counts as absent. */
  constructor(private readonly skipsBroken = false) {}

  emitOptionsFor(path: string): Record<string, unknown> {
    return this.#including(path)?.emitOptions ?? {};
  }

  /** What `paths` and `baseUrl` make of a specifier. As under tsx, they also serve files that are not included. */
  mapPath(specifier: string, importer: string): string[] {
    const candidates = [this.#including(importer), ...this.#configsAbove(dirname(importer))];
    return candidates.flatMap((config) => config?.mapPath(specifier) ?? []);
  }

  #including(path: string): Tsconfig | undefined {
    return this.#configsAbove(dirname(path)).find((config) => config.includes(path));
  }

  #configsIn(folder: string): Tsconfig[] {
    try {
      return readTsconfigs(join(folder, 'tsconfig.json'));
    } catch (error) {
      if (this.skipsBroken) return [];
      throw error;
    }
  }

  #configsAbove(folder: string): Tsconfig[] {
    let configs = this.#above.get(folder);
    if (!configs) {
      const outer = dirname(folder) === folder ? [] : this.#configsAbove(dirname(folder));
      configs = [...this.#configsIn(folder), ...outer];
      this.#above.set(folder, configs);
    }
    return configs;
  }
}
