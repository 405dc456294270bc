import { join } from 'node:path';
import { requireOwn } from '../../system/install.ts';
import { displayPath } from '../../system/paths.ts';
import { inSurroundings, type Surroundings } from '../../system/surroundings.ts';
import { UsageError } from '../../system/usage-error.ts';
import { mapStackTraces, userFrames } from '../compile/stack-traces.ts';
import { hasProperties, type Namespace } from '../interop.ts';
import { Loader, type LoaderHost, type LoaderSettings } from './loader.ts';
import { loadPackage } from './native-modules.ts';
import { Registry } from './registry.ts';

/** The packages' files that Node has loaded for this thread. */
const packageFiles = new Set<string>();

function loadAndNote(path: string): ReturnType<typeof loadPackage> {
  const before = new Set(Object.keys(requireOwn.cache));
  const loaded = loadPackage(path);
  for (const file of Object.keys(requireOwn.cache)) if (!before.has(file)) packageFiles.add(file);
  return loaded;
}

/**
 * Runs `work` as a process would that was started there. So CommonJS packages are evaluated again: one such as
 * `dotenv/config` reads the folder as it loads. A native addon cannot be loaded twice.
 */
export function asIfStartedIn<Result>(surroundings: Surroundings, work: () => Promise<Result>): Promise<Result> {
  for (const file of packageFiles) if (!file.endsWith('.node')) delete requireOwn.cache[file];
  packageFiles.clear();
  return inSurroundings(surroundings, work);
}

const host: LoaderHost = {
  provided: ['tmock'],
  mockers: [],
  provide: () => {
    const api: Namespace = requireOwn('./index.cjs');
    return { exports: api, namespace: api };
  },
  builtin: (id) => requireOwn(id),
  loadShared: loadAndNote,
  withTimeoutPaused: (work) => work(),
};

/** The project's files that this thread has imported, or has tried to. */
export const mainThreadFiles = new Set<string>();

/** Who last asked for each file. Watch mode makes a loader for every run, and this lets go of the earlier ones. */
const loaders = new Map<string, Loader>();
const registries = new WeakMap<LoaderSettings, Registry>();

/** The modules of the main thread: the configuration, environments and custom reporters. Node loads their packages. */
export function mainRegistry(settings: LoaderSettings): Registry {
  let registry = registries.get(settings);
  if (!registry) {
    const loader = new Loader({ ...settings, sharedPackages: ['*'] }, host);
    loader.resolver.observer = (found) => {
      if (!('path' in found)) return;
      loaders.set(found.path, loader);
      if (found.kind === 'file') mainThreadFiles.add(found.path);
    };
    mapStackTraces((path) => loader.compiler.peek(path) ?? loaders.get(path)?.compiler.peek(path));
    registry = new Registry(loader);
    registries.set(settings, registry);
  }
  return registry;
}

/** An error's text, and the user's frames of its stack. */
export function describeError(error: unknown, root: string): string {
  if (!(error instanceof Error)) return String(error);
  const frames = userFrames(error.stack ?? '', root).map(
    ({ file, line, column }) => `\n    at ${file}:${line}:${column}`,
  );
  return `${error.name}: ${error.message}${frames.join('')}`;
}

/** The default export of a module that the user named, which must be an object. `what` starts the error's sentence. */
export async function importDefault(name: string, what: string, settings: LoaderSettings): Promise<Namespace> {
  const shown = displayPath(process.cwd(), name);
  let exported: unknown;
  try {
    exported = (await mainRegistry(settings).import(name, join(settings.root, 'package.json'))).default;
  } catch (error) {
    throw new UsageError(`${what} ${shown} could not be loaded.\n${describeError(error, process.cwd())}`);
  }
  if (hasProperties(exported)) return exported;
  throw new UsageError(`${what} ${shown} must have an object as its default export.`);
}
