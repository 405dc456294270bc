import { fileScope } from '../../../src/scope/context.ts';
import type { PendingWindow } from '../../dialects/common/opened-file.ts';
import type { Profile } from '../../dialects/common/profile.ts';
import { PROFILES } from '../../dialects/profiles.ts';
import { codeOf } from '../../loader/errors.ts';
import type { Namespace } from '../../loader/interop.ts';
import type { ModuleRecord } from '../../loader/modules/records.ts';
import type { Registry } from '../../loader/modules/registry.ts';
import type { Target } from '../../loader/resolve/resolver.ts';
import type { WindowGlobals } from '../../system/adopted.ts';
import { reportUncaught } from '../guards/exit-guard.ts';
import type { WorkerRuntime } from '../runtime.ts';
import { convertingGlobals } from './blobs.ts';
import { becomeWindow, onUncaughtError } from './globals.ts';
import { type DomName, type DomOptions, type OpenWindow, openWindow } from './windows.ts';

function findLibrary(name: DomName, testFile: string, registry: Registry, own: Profile | undefined): Target {
  const find = (specifier: string, from: string | undefined): Target | undefined => {
    try {
      return from === undefined ? undefined : registry.resolve(specifier, from, 'require');
    } catch (error) {
      if (codeOf(error) === 'MODULE_NOT_FOUND') return undefined;
      throw error;
    }
  };
  const throughRunner = (profile: Profile | undefined): Target | undefined => {
    const carrier = profile?.dom?.packages?.[name];
    return carrier === undefined ? undefined : find(name, (find(carrier, testFile) as { path?: string })?.path);
  };
  const found = throughRunner(own) ?? find(name, testFile) ?? PROFILES.map(throughRunner).find(Boolean);
  if (found) return found;
  throw new Error(`This file needs the environment "${name}", which is not installed.\nRun: npm install -D ${name}`);
}

/** Vitest keeps the options under the environment's name, and Jest does not. */
function optionsOf(name: DomName, given: DomOptions): DomOptions {
  const { jsdom, happyDOM, ...rest } = given;
  return { ...rest, ...((name === 'jsdom' ? jsdom : happyDOM) as DomOptions) };
}

type RunningFile = NonNullable<WorkerRuntime['current']>;

function adjusted(opened: OpenWindow, { replaced, kept = [], convertsBlobs }: WindowGlobals): OpenWindow {
  const replaces = [...opened.replaces, ...replaced].filter((name) => !kept.includes(name));
  return {
    ...opened,
    replaces,
    moreGlobals: { ...opened.moreGlobals, ...(convertsBlobs && convertingGlobals(opened.window)) },
  };
}

function windowOf(
  name: DomName,
  library: Namespace,
  options: DomOptions,
  file: RunningFile,
  globals?: WindowGlobals,
): PendingWindow {
  const url = file.compat.fileProfile.profile?.dom?.url;
  const opened = openWindow(name, library, { ...(url && { url }), ...options });
  fileScope()?.on('restore', opened.close);
  if (!globals?.ignoresErrorEvents) onUncaughtError(opened.window, reportUncaught);
  // A user interface's packages must all get the same stand-in for its framework.
  file.registry.aliasesPackages = true;
  return {
    window: opened.window,
    listed: opened.listed ?? opened.window,
    owner: opened.moreGlobals?.jsdom,
    enter: () => becomeWindow(globals ? adjusted(opened, globals) : opened),
  };
}

function libraryOf(name: DomName, testFile: string, { registry, compat }: RunningFile): ModuleRecord {
  return registry.recordFor(findLibrary(name, testFile, registry, compat.fileProfile.profile));
}

/** Gives the file a new window. The library loads once a worker. */
export async function openDom(
  name: DomName,
  ownOptions: DomOptions,
  testFile: string,
  { current, setup }: WorkerRuntime,
): Promise<void> {
  const file = current as RunningFile;
  const library = await file.registry.importRecord(libraryOf(name, testFile, file));
  const options = { ...optionsOf(name, setup.settings.environmentOptions), ...optionsOf(name, ownOptions) };
  windowOf(name, library, options, file, setup.settings.adopted?.windowGlobals?.[name]).enter();
}

/** A new window, for a caller that cannot wait. */
export function pendingWindow(
  name: DomName,
  options: DomOptions,
  testFile: string,
  runtime: WorkerRuntime,
): PendingWindow {
  const file = runtime.current as RunningFile;
  const library = file.registry.requireRecord(libraryOf(name, testFile, file), name) as Namespace;
  return windowOf(name, library, optionsOf(name, options), file);
}
