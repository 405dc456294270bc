import { fileScope } from '../../../src/scope/context.ts';
import { codeOf } from '../../loader/errors.ts';
import type { Namespace } from '../../loader/interop.ts';
import type { Registry } from '../../loader/modules/registry.ts';
import type { Target } from '../../loader/resolve/resolver.ts';
import type { WorkerRuntime } from '../runtime.ts';
import { becomeWindow, onUncaughtError } from './globals.ts';
import { type DomName, type DomOptions, openWindow } from './windows.ts';

/** Jest's own packages for the two, which may be all that a project lists. */
const JEST_PACKAGES = { jsdom: 'jest-environment-jsdom', 'happy-dom': '@happy-dom/jest-environment' };
const JEST_URL = 'http://localhost/';

function findLibrary(name: DomName, testFile: string, registry: Registry): Target {
  const find = (specifier: string, from: string | undefined): Target | undefined => {
    try {
      return from === undefined ? undefined : registry.resolve(specifier, from, 'require');
    } catch (error) {
      if (codeOf(error) === 'MODULE_NOT_FOUND') return undefined;
      throw error;
    }
  };
  const ofJest = (): Target | undefined => find(name, (find(JEST_PACKAGES[name], testFile) as { path?: string })?.path);
  const found = (registry.dialect === 'jest' ? ofJest() : undefined) ?? find(name, testFile) ?? ofJest();
  if (found) return found;
  throw new Error(`This file needs the environment "${name}", which is not installed.\nRun: npm install -D ${name}`);
}

/** Vitest keeps the options under the environment's name, and Jest does not. */
function optionsOf(name: DomName, given: DomOptions): DomOptions {
  const { jsdom, happyDOM, ...rest } = given;
  return { ...rest, ...((name === 'jsdom' ? jsdom : happyDOM) as DomOptions) };
}

/** Gives the file a new window. The library loads once a worker. */
export async function openDom(
  name: DomName,
  ownOptions: DomOptions,
  testFile: string,
  { current, setup, isolation }: WorkerRuntime,
): Promise<void> {
  const { registry } = current as NonNullable<typeof current>;
  const { environmentOptions } = setup.settings;
  const library: Namespace = await registry.importRecord(registry.recordFor(findLibrary(name, testFile, registry)));
  const opened = openWindow(name, library, {
    ...(registry.dialect === 'jest' && { url: JEST_URL }),
    ...optionsOf(name, environmentOptions),
    ...optionsOf(name, ownOptions),
  });
  fileScope()?.on('restore', opened.close);
  onUncaughtError(opened.window, (error) => process.emit('uncaughtException', error as Error));
  becomeWindow(opened);
  // Any package may keep hold of `document`, or ask for it only as it loads.
  registry.freshness.setAll(true);
  isolation.ownsAllTimers = true;
}
