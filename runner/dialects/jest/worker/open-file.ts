import type { Namespace } from '../../../loader/interop.ts';
import type { FileOpening, OpenedFile } from '../../common/opened-file.ts';
import type { JestOptions } from '../shared/options.ts';
import { openEnvironment } from './environment.ts';
import { createFinder } from './finder.ts';
import { hideErrorListeners } from './own-process.ts';

/** These do not exist until `setupFiles` have run. */
const TEST_GLOBALS =
  'afterAll afterEach beforeAll beforeEach describe expect fdescribe fit it test xdescribe xit xtest'.split(' ');
/** tmock's globals for other runners. A test that uses one without importing it fails under Jest. */
const FOREIGN_GLOBALS = (
  'after aroundAll aroundEach assert assertType before chai context expectTypeOf onTestFailed onTestFinished specify ' +
  'suite vi vitest xcontext xspecify'
).split(' ');
/** Loaded before anything of the file can change what they find. */
const EAGER_LIBRARIES = ['expect', 'jest-mock', 'pretty-format'];

/** `expect` lists its matchers on `globalThis` as it loads, and the list goes when that file ends. */
const builtInMatchers = new WeakMap<object, Namespace>();

function matchersOf(expect: object | undefined): Namespace {
  if (!expect) return {};
  if (!builtInMatchers.has(expect))
    builtInMatchers.set(expect, { ...Reflect.get(globalThis, Symbol.for('$$jest-matchers-object')).matchers });
  return builtInMatchers.get(expect) as Namespace;
}

async function snapshotPathOf(file: FileOpening, resolver: string): Promise<string> {
  const exported = (await file.importApart(resolver)).default as Namespace | undefined;
  if (typeof exported?.resolveSnapshotPath === 'function') return exported.resolveSnapshotPath(file.path, '.snap');
  throw new TypeError(`The snapshot resolver ${resolver} must export resolveSnapshotPath().`);
}

/** A CommonJS set-up file may export a function, which is then called. */
async function runSetupFile(file: FileOpening, specifier: string, callsExport: boolean): Promise<void> {
  const { default: exported, __esModule: isCompiled } = await file.import(specifier);
  if (callsExport && typeof exported === 'function' && !isCompiled && file.require(specifier) === exported)
    await exported();
}

/** Takes globals away, and gives the function that puts them back. */
function hideGlobals(names: readonly string[]): () => void {
  const hidden = names.map((name) => [name, Object.getOwnPropertyDescriptor(globalThis, name)] as const);
  for (const name of names) Reflect.deleteProperty(globalThis, name);
  return () => {
    for (const [name, descriptor] of hidden) if (descriptor) Reflect.defineProperty(globalThis, name, descriptor);
  };
}

/** Does what Jest does before it loads a test file. */
export async function openFile(file: FileOpening): Promise<OpenedFile> {
  const { adopted, conditions, fakeTimers } = file.settings;
  const options = adopted?.options as JestOptions;
  const major = adopted?.major as number;
  const libraries = new Map<string, unknown>();
  const library = <Exports>(name: string): Exports | undefined => {
    const path = options.libraries[name];
    if (path && !libraries.has(name)) libraries.set(name, file.requireShared(path));
    return libraries.get(name) as Exports | undefined;
  };
  for (const name of EAGER_LIBRARIES) library(name);
  const matchers = matchersOf(library('expect'));
  // Reports add their own colours.
  Object.assign(library<object>('chalk') ?? {}, { level: 0 });

  const snapshotPath = options.snapshotResolver && (await snapshotPathOf(file, options.snapshotResolver));
  const { environment, enter, base } = await openEnvironment(file, options);
  const ownGlobals = FOREIGN_GLOBALS.filter((name) => Object.hasOwn(globalThis, name));
  const restoreOwn = hideGlobals(ownGlobals);
  file.useFinder(createFinder(options, [...conditions, ...(environment.exportConditions?.() ?? [])], file));
  await environment.handleTestEvent?.({ name: 'setup', parentProcess: process }, {});
  const { usesTmock } = file;
  return {
    runner: {
      config: options.snapshots,
      isLenient: options.isLenient || usesTmock,
      awaitsRejections: options.awaitsRejections,
      numbersTimers: base === 'jsdom' && !usesTmock,
      snapshotPath,
      library,
      matchers,
      onEvent: environment.handleTestEvent?.bind(environment),
    },
    cancelsTimers: base !== 'node',
    enter() {
      hideGlobals(FOREIGN_GLOBALS);
      restoreOwn();
      enter();
      if (!usesTmock) file.tellRealErrorsBy(hideErrorListeners());
    },
    async setUp(setupFiles) {
      const showTestGlobals = hideGlobals(options.setupFiles.length > 0 ? TEST_GLOBALS : []);
      for (const path of options.setupFiles) await runSetupFile(file, path, true);
      showTestGlobals();
      if (fakeTimers?.enableGlobally)
        (file.require('@jest/globals') as { jest: { useFakeTimers(): void } }).jest.useFakeTimers();
      for (const specifier of setupFiles) await runSetupFile(file, specifier, major >= 30);
    },
  };
}
