import { isBuiltin } from 'node:module';
import { delimiter, dirname, extname, join, resolve } from 'node:path';
import { Packages } from '../../../loader/resolve/packages.ts';
import type { Finder } from '../../../loader/resolve/resolver.ts';
import { withRealFs } from '../../../system/real-fs.ts';
import type { FileOpening } from '../../common/opened-file.ts';
import { findModule, isPath, type Search, splitSpecifier } from '../shared/find-module.ts';
import type { JestOptions } from '../shared/options.ts';

type Resolve = (specifier: string, search: Search) => string | null | undefined;

interface JestResolve {
  default: { findNodeModule(specifier: string, options: Search & { resolver: string }): string | null };
}

const IN_PACKAGE = /[\\/]node_modules[\\/]/;

function defaultResolver(specifier: string, search: Search): string {
  const found = isBuiltin(specifier) ? specifier : findModule(specifier, search);
  if (found) return found;
  const error = new Error(`Cannot find module '${specifier}' from '${search.basedir}'`);
  throw Object.assign(error, { code: 'MODULE_NOT_FOUND' });
}

/** A resolver may pass any option of Jest's default one on to it, so it gets that one where it is installed. */
function customResolver(resolver: string, { libraries }: JestOptions, file: FileOpening): Resolve {
  const exported = file.requireShared(resolver) as Resolve & { sync?: Resolve; default?: Resolve };
  const library = libraries['jest-resolve'];
  if (library) {
    const { default: own } = file.requireShared(library) as JestResolve;
    return (specifier, search) => withRealFs(() => own.findNodeModule(specifier, { ...search, resolver }));
  }
  const custom = typeof exported === 'function' ? exported : ((exported as { sync?: Resolve }).sync ?? defaultResolver);
  return (specifier, search) => {
    try {
      return withRealFs(() => custom(specifier, { ...search, defaultResolver } as Search));
    } catch {
      // Jest takes any error for a module that is not there.
      return undefined;
    }
  };
}

/** Finds modules as Jest does in an environment with these export conditions. */
export function createFinder(options: JestOptions, conditions: readonly string[], file: FileOpening): Finder {
  const { rootDir, extensions, moduleDirectories, modulePaths, manifests, resolver, esmExtensions } =
    options.resolution;
  const find: Resolve = resolver ? customResolver(resolver, options, file) : findModule;
  const fromVariable = (process.env.NODE_PATH ?? '').split(delimiter).filter(Boolean);
  const paths = [...modulePaths, ...fromVariable.map((path) => resolve(path))];
  const ofRequire = file.settings.adopted?.major === 29 ? ['require'] : ['require', 'node'];
  const packages = new Packages();

  const isEsModule = (path: string): boolean =>
    esmExtensions !== undefined &&
    (esmExtensions.includes(extname(path)) || (/\.m?js$/.test(path) && packages.formatOf(path) === 'module'));
  const inRoots = (specifier: string, search: Search): string | null | undefined => {
    const [name, subpath] = splitSpecifier(specifier);
    const home = manifests.map((path) => dirname(path)).find((one) => packages.nearestManifest(one).name === name);
    return home && find(join(home, subpath), search);
  };

  return {
    key: conditions.join(),
    find(specifier, importer, otherwise) {
      const search = {
        basedir: dirname(importer),
        conditions: [...(isEsModule(importer) ? ['import'] : ofRequire), 'default', ...conditions],
        extensions,
        moduleDirectory: moduleDirectories,
        paths,
        rootDir,
      };
      const found = find(specifier, search) || (isPath(specifier) ? undefined : inRoots(specifier, search));
      // tmock runs no transformer, so it does what those do to specifiers: `paths`, and `.js` for a TypeScript file.
      const mayBeRewritten = !isPath(specifier) || /\.[cm]?jsx?$|[?#]/.test(specifier);
      if (found || !mayBeRewritten || IN_PACKAGE.test(importer.replace(rootDir, ''))) return found || undefined;
      const rewritten = otherwise();
      return rewritten?.kind === 'file' || esmExtensions ? rewritten : undefined;
    },
  };
}
