import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Adopted, Resolution } from '../../system/adopted.ts';
import { loadBundle } from '../../system/bundles.ts';
import { displayPath } from '../../system/paths.ts';
import { realpath, withRealFs } from '../../system/real-fs.ts';
import { needsCompiling } from '../compile/strip-types.ts';
import { codedError, codeOf } from '../errors.ts';
import type { ProjectTransforms } from '../project-transforms.ts';
import type { Condition, ModuleRules } from '../rules.ts';
import type * as ExportsResolver from './exports-resolver.ts';
import { FileCandidates } from './file-candidates.ts';
import { Findings } from './findings.ts';
import { mainByFields } from './main-fields.ts';
import { conditionsOfNode, createRequire, requirerAt, resolveAsNode } from './node-resolution.ts';
import { adviceOnMissingPackage, findByPnp } from './plug-n-play.ts';
import type { Origin, ProjectLayout } from './project-layout.ts';
import { rewrite } from './rewrites.ts';

/** `id` tells modules apart: a file imported with a query is another instance of that file. */
export interface FileTarget {
  /** A `file` is the project's own, and Node loads what is `shared`. */
  readonly kind: 'file' | 'package' | 'shared';
  readonly id: string;
  readonly path: string;
}

export type Target = FileTarget | { readonly kind: 'builtin' | 'url' | 'provided'; readonly id: string };

export interface ImportAttempt {
  readonly specifier: string;
  readonly importer: string;
  readonly condition: Condition;
}

/** Hears of each module that is found, and of each attempt that finds none. */
export type ResolveObserver = (outcome: Target | ImportAttempt) => void;

/** Finds files by another runner's rules. */
export interface Finder {
  /** What one finder has found holds for all that have its key. */
  readonly key: string;
  /** Gives a path, or what `otherwise` finds by the loader's own rules. */
  find(specifier: string, importer: string, otherwise: () => Target | undefined): string | Target | undefined;
}

export interface ResolverOptions {
  /** Specifiers, or their first segments, and what stands for them. */
  readonly alias: Readonly<Record<string, string>>;
  readonly conditions: readonly string[];
  /** Specifiers that the runner answers itself. */
  readonly provided: readonly string[];
  readonly adopted?: Adopted;
  readonly rules?: ModuleRules;
  readonly root: string;
  readonly transforms?: ProjectTransforms;
}

const RELATIVE = /^\.\.?(?:[\\/]|$)/;

const KINDS: Record<Origin, FileTarget['kind']> = {
  project: 'file',
  listed: 'package',
  package: 'package',
  shared: 'shared',
};

/** Finds modules as Node with tsx does. */
export class Resolver {
  observer: ResolveObserver | undefined;
  readonly #layout: ProjectLayout;
  readonly #options: ResolverOptions;
  readonly #conditions: readonly string[];
  readonly #hasAliases: boolean;
  readonly #files: FileCandidates;
  #finder: Finder | undefined;
  #findings = new Findings<Target>();
  readonly #byFinder = new Map<string | undefined, Findings<Target>>();

  constructor(layout: ProjectLayout, options: ResolverOptions) {
    this.#layout = layout;
    this.#options = options;
    this.#files = new FileCandidates(layout, (importer) => this.#resolutionFor(importer)?.extensions);
    this.#hasAliases = Object.keys(options.alias).length > 0;
    this.#conditions = [...options.conditions, ...conditionsOfNode(), 'node', 'node-addons', 'module-sync'];
  }

  /** `alias` holds in the project and in listed packages or, with `aliasesPackages`, everywhere. */
  resolve(specifier: string, importer: string, condition: Condition, aliasesPackages = false): Target {
    const name =
      this.#hasAliases && (aliasesPackages || this.#isReached(importer)) ? this.#aliased(specifier) : specifier;
    const known = this.#findings.of(importer)[condition];
    let target = known.get(name);
    try {
      if (this.#options.transforms && condition === 'import') target = this.#byBundler(name, importer) ?? target;
      if (!target) {
        target = this.#findRewritten(name, importer, condition);
        known.set(name, target);
      }
      return target;
    } finally {
      this.observer?.(target ?? { specifier, importer, condition });
    }
  }

  /** Has `finder` find files from now on or, without one, the loader's own rules. */
  useFinder(finder: Finder | undefined): void {
    this.#byFinder.set(this.#finder?.key, this.#findings);
    this.#finder = finder;
    this.#findings = this.#byFinder.get(finder?.key) ?? new Findings();
  }

  /** For what Node's own resolver has found. */
  targetFor(name: string): Target {
    if (isBuiltin(name)) return { kind: 'builtin', id: name.startsWith('node:') ? name : `node:${name}` };
    return { kind: KINDS[this.#layout.originOf(name)], id: name, path: name };
  }

  /** What the project's plug-ins find may differ from one importer to the next, so the findings do not keep it. */
  #byBundler(specifier: string, importer: string): Target | undefined {
    const { transforms, provided } = this.#options;
    if (provided.includes(specifier) || isBuiltin(specifier) || /^(data|file):/.test(specifier)) return undefined;
    const found = transforms?.find(specifier, importer);
    if (!found) return undefined;
    const known = this.#findings.of(importer).import;
    try {
      if (found.isFallback && !known.has(specifier))
        known.set(specifier, this.#findRewritten(specifier, importer, 'import'));
      if (found.isFallback) return known.get(specifier);
    } catch {
      // The bundler has more ways, such as a path from the root.
    }
    return { kind: KINDS[this.#layout.originOf(found.path)], id: found.id, path: found.path };
  }

  #isReached(importer: string): boolean {
    return this.#layout.originOf(importer) !== 'package';
  }

  #aliased(specifier: string): string {
    for (const [name, replacement] of Object.entries(this.#options.alias))
      if (specifier === name || specifier.startsWith(`${name}/`)) return replacement + specifier.slice(name.length);
    return specifier;
  }

  #findRewritten(specifier: string, importer: string, condition: Condition): Target {
    const { adopted, rules } = this.#options;
    const applies = adopted && (rules?.loadsPackages || this.#isReached(importer));
    let firstError: unknown;
    for (const candidate of applies ? rewrite(specifier, adopted) : [specifier])
      try {
        return this.#find(candidate, importer, condition);
      } catch (error) {
        firstError ??= error;
      }
    throw firstError;
  }

  #find(specifier: string, importer: string, condition: Condition): Target {
    if (this.#options.provided.includes(specifier)) return { kind: 'provided', id: specifier };
    if (isBuiltin(specifier)) return this.targetFor(specifier);
    if (specifier.startsWith('data:')) return { kind: 'url', id: specifier };

    const isPath = RELATIVE.test(specifier) || isAbsolute(specifier);
    const isNodesCall = condition === 'require' && !this.#isReached(importer) && !this.#options.rules?.loadsPackages;
    // A package may count on an error, as for an optional dependency.
    if (isNodesCall && (isPath || this.#options.conditions.length === 0))
      return this.targetFor(resolveAsNode(specifier, requirerAt(importer)));
    const unaffected = isNodesCall && this.#despiteConditions(specifier, importer);
    if (unaffected) return unaffected;
    const byOwnRules = (): Target | undefined =>
      isPath || specifier.startsWith('file:')
        ? this.#findPath(specifier, importer)
        : this.#findBare(specifier, importer, condition);
    const found = this.#finder ? this.#finder.find(specifier, importer, byOwnRules) : byOwnRules();
    if (found) return typeof found === 'string' ? this.targetFor(found) : found;
    const advice =
      isPath || this.#resolutionFor(importer)?.usesTsconfigPaths === false
        ? ''
        : `\n${adviceOnMissingPackage(importer)}`;
    const code = condition === 'import' ? 'ERR_MODULE_NOT_FOUND' : 'MODULE_NOT_FOUND';
    const { rules, root } = this.#options;
    const problem =
      rules?.describeMissing?.(specifier, displayPath(root, importer)) ??
      `Cannot find module '${specifier}' imported from ${importer}`;
    throw codedError(code, problem + advice);
  }

  /** Node's resolver is the faster, and is right for a package that knows none of the added conditions. */
  #despiteConditions(specifier: string, importer: string): Target | undefined {
    try {
      const path = specifier.startsWith('#') ? undefined : resolveAsNode(specifier, requirerAt(importer));
      return path && !this.#layout.packages.usesAnyOf(this.#options.conditions, path)
        ? this.targetFor(path)
        : undefined;
    } catch {
      return undefined;
    }
  }

  #resolutionFor(importer: string): Resolution | undefined {
    const resolution = this.#options.adopted?.resolution;
    return resolution && this.#layout.originOf(importer) === 'project' ? resolution : undefined;
  }

  #findPath(specifier: string, importer: string): Target | undefined {
    if (!specifier.startsWith('file:')) {
      const path = resolve(dirname(importer), specifier);
      const root = specifier.startsWith('/') ? this.#resolutionFor(importer)?.root : undefined;
      const found = /(?:^|[\\/])\.{0,2}$/.test(specifier)
        ? this.#files.inFolder(path, importer)
        : (this.#files.near(path, importer) ?? (root && this.#files.near(join(root, specifier), importer)));
      if (found || !/[?#%]/.test(specifier)) return this.#target(found, '', importer);
    }
    // A drive's letter would be taken for the scheme of a URL.
    return this.#atUrl(new URL(specifier.replace(/^[a-z]:/i, 'file:///$&'), pathToFileURL(importer)), importer);
  }

  #findBare(specifier: string, from: string, condition: Condition): Target | undefined {
    const resolution = condition === 'import' ? this.#resolutionFor(from) : undefined;
    const isDeduped = resolution?.dedupe.some((name) => specifier === name || specifier.startsWith(`${name}/`));
    const importer = resolution && isDeduped ? join(resolution.root, 'package.json') : from;
    if (!this.#layout.isInPackage(importer) && resolution?.usesTsconfigPaths !== false)
      for (const mapped of this.#layout.tsconfigs.mapPath(specifier, importer)) {
        const found = this.#files.near(resolve(mapped), importer);
        if (found) return this.#target(found);
      }
    const byField = resolution && mainByFields(specifier, importer, resolution.mainFields, this.#layout.packages);
    if (byField) return this.#target(this.#files.near(byField, importer), '', importer);
    if (condition === 'import') {
      // Where nothing compiles the importer, Node does not try the `require` condition for a file that is missing.
      const isNodesImport = this.#options.rules?.compilesJavaScript === false && !needsCompiling(importer);
      const found = this.#byExports(specifier, importer, 'import');
      return found ?? (isNodesImport ? undefined : this.#byRequire(specifier, importer));
    }
    if (this.#options.conditions.length === 0) {
      const found = this.#byRequire(specifier, importer);
      if (found) return found;
    }
    try {
      return this.#byExports(specifier, importer, 'require') ?? this.#byRequire(specifier, importer);
    } catch (error) {
      // A package that is only an ES module: Node can require it, though its `exports` do not say so.
      if (codeOf(error) !== 'ERR_PACKAGE_PATH_NOT_EXPORTED') throw error;
      return this.#byExports(specifier, importer, 'import');
    }
  }

  #byRequire(specifier: string, importer: string): Target | undefined {
    try {
      const path = resolveAsNode(specifier, requirerAt(importer));
      return this.#target(this.#files.near(path, importer));
    } catch {
      return undefined;
    }
  }

  #byExports(specifier: string, importer: string, condition: Condition): Target | undefined {
    const conditions = new Set([...this.#conditions, condition]);
    const byPnp = findByPnp(specifier, importer, conditions);
    if (byPnp) return this.#target(byPnp);
    const { moduleResolve } = loadBundle<typeof ExportsResolver>('exports');
    const keepsLinks = this.#resolutionFor(importer)?.preservesLinks;
    try {
      const url = withRealFs(() => moduleResolve(specifier, pathToFileURL(importer), conditions, keepsLinks));
      return url.protocol === 'node:' ? { kind: 'builtin', id: url.href } : this.#atUrl(url, importer);
    } catch (error) {
      if (!/^ERR_(MODULE_NOT_FOUND|UNSUPPORTED_DIR_IMPORT)$/.test(codeOf(error) ?? '')) throw error;
      // The package names a file that is not there, such as `index.js` beside an `index.ts`.
      const { url } = error as { url?: string };
      return url ? this.#atUrl(new URL(url), importer) : this.#byMainSource(specifier, importer);
    }
  }

  /** A linked package whose `main` has not been built. */
  #byMainSource(specifier: string, importer: string): Target | undefined {
    for (const folder of createRequire(importer).resolve.paths(specifier) ?? []) {
      const found = this.#files.inFolder(join(folder, specifier), importer);
      if (found) return this.#target(found);
    }
    return undefined;
  }

  #atUrl(url: URL, importer: string): Target | undefined {
    return this.#target(this.#files.near(fileURLToPath(url), importer), url.search + url.hash, importer);
  }

  #target(found: string | undefined, suffix = '', importer?: string): Target | undefined {
    if (found === undefined) return undefined;
    const path = importer && this.#resolutionFor(importer)?.preservesLinks ? found : realpath(found);
    return { kind: KINDS[this.#layout.originOf(path)], id: path + suffix, path };
  }
}
