// The module half of `vi` and `jest`. The loader hoists the calls, and keeps the mocks.
import type { MaybeMockedDeep } from '@vitest/spy';
import type { ModuleHost, ModuleMock } from '../../scope/module-host.ts';
import type { Jest } from '../jest/jest.ts';
import type { Vi } from '../vitest/vi.ts';
import { automockModule, automockValue } from './doubles/automock.ts';
import { currentHost, perFile } from './kernel.ts';

declare global {
  /** Merges with the real type, which a project's `lib` may be too old to hold. */
  interface Disposable {}
}

type Exports = Record<string, unknown>;
type Factory<Module> = (
  importOriginal: <Original = Module>() => Promise<Original>,
) => Partial<Module> | Promise<Partial<Module>>;
/** A specifier, or `import(specifier)`, which carries the module's type. */
type Named<Module> = string | Promise<Module>;
type ViMock<Result> = <Module = Exports>(path: Named<Module>, factory?: Factory<Module> | { spy?: boolean }) => Result;

export interface ViModuleApi {
  /** Hoisted above the file's imports. */
  mock: ViMock<void>;
  doMock: ViMock<Disposable>;
  unmock(path: Named<unknown>): void;
  doUnmock(path: Named<unknown>): void;
  /** Runs before the file's imports, so that factories can use the result. */
  hoisted<Result>(factory: () => Result): Result;
  importActual<Module = Exports>(path: string): Promise<Module>;
  importMock<Module = Exports>(path: string): Promise<MaybeMockedDeep<Module>>;
  mockObject<Value>(value: Value, options?: { spy?: boolean }): MaybeMockedDeep<Value>;
  resetModules(): Vi;
  dynamicImportSettled(): Promise<void>;
}

type JestMock = (path: string, factory?: () => unknown, options?: { virtual?: boolean }) => Jest;
type Unmock = (path: string) => Jest;

export interface JestModuleApi {
  /** Hoisted above the imports of its block. */
  mock: JestMock;
  doMock: JestMock;
  unstable_mockModule: JestMock;
  setMock(path: string, exports: unknown): Jest;
  unmock: Unmock;
  dontMock: Unmock;
  deepUnmock: Unmock;
  unstable_unmockModule: Unmock;
  requireActual<Module = Exports>(path: string): Module;
  requireMock<Module = Exports>(path: string): Module;
  createMockFromModule<Module = Exports>(path: string): MaybeMockedDeep<Module>;
  genMockFromModule<Module = Exports>(path: string): MaybeMockedDeep<Module>;
  onGenerateMock<Module>(change: (path: string, mock: Module) => Module): Jest;
  enableAutomock(): Jest;
  disableAutomock(): Jest;
  autoMockOn(): Jest;
  autoMockOff(): Jest;
  resetModules(): Jest;
  isolateModules(work: () => void): Jest;
  isolateModulesAsync(work: () => Promise<void>): Promise<void>;
}

/** The file's modules, once `path` has been checked. */
function modulesFor(caller: string, path: unknown = ''): ModuleHost {
  if (typeof path === 'string') return currentHost().modules(caller);
  throw new TypeError(`${caller} wants a specifier, or import('…') written in the call, not ${typeof path}.`);
}

function viRule(given?: unknown): ModuleMock {
  if (typeof given === 'function') return { style: 'vitest', factory: given as ModuleMock['factory'] };
  const spies = Boolean((given as { spy?: boolean } | undefined)?.spy);
  return {
    style: 'vitest',
    automock: (exports) => automockModule(exports, 'vitest', spies),
    ignoresMocksFolder: spies,
  };
}

function viMock(path: Named<unknown>, factory?: unknown): Disposable {
  modulesFor('vi.mock()', path ?? null).mock(path as string, viRule(factory));
  return { [Symbol.dispose]: () => viUnmock(path) };
}

function viUnmock(path: Named<unknown>): void {
  modulesFor('vi.unmock()', path ?? null).unmock(path as string);
}

export const viModuleApi: ViModuleApi = {
  mock: viMock,
  doMock: viMock,
  unmock: viUnmock,
  doUnmock: viUnmock,
  hoisted: (factory) => factory(),
  importActual: (path) => modulesFor('vi.importActual()', path).importActual(path) as Promise<never>,
  importMock: (path) => modulesFor('vi.importMock()', path).importMock(path, viRule()) as Promise<never>,
  mockObject: (value, options) => automockValue(value, options?.spy ?? false) as never,
  resetModules(this: Vi) {
    currentHost().modules('vi.resetModules()').reset('vitest');
    return this;
  },
  dynamicImportSettled: () => currentHost().modules('vi.dynamicImportSettled()').settled(),
};

const mockChangers = perFile(() => [] as ((path: string, mock: never) => unknown)[]);

const JEST_AUTOMOCK: ModuleMock = {
  style: 'jest',
  automock: (exports, path) =>
    mockChangers().reduce((mock, change) => change(path, mock as never), automockModule(exports, 'jest')),
};

function chained<Args extends unknown[]>(work: (...args: Args) => unknown): (...args: Args) => Jest {
  return function (this: Jest, ...args) {
    work(...args);
    return this;
  };
}

function jestMock(style: ModuleMock['style']): JestMock {
  return chained((path, factory, options) => {
    if (factory !== undefined && typeof factory !== 'function')
      throw new TypeError('The second argument of jest.mock() must be a function that returns the exports.');
    const rule = factory ? { style, factory: () => factory() } : JEST_AUTOMOCK;
    modulesFor('jest.mock()', path ?? null).mock(path, { ...rule, virtual: options?.virtual });
  });
}

const jestUnmock: Unmock = chained((path) => modulesFor('jest.unmock()', path ?? null).unmock(path));
const enableAutomock = chained(() => currentHost().modules('jest.enableAutomock()').mockAll(JEST_AUTOMOCK));
const disableAutomock = chained(() => currentHost().modules('jest.disableAutomock()').mockAll(undefined));

function createMockFromModule(path: string): never {
  return modulesFor('jest.createMockFromModule()', path).automock(path, JEST_AUTOMOCK) as never;
}

export const jestModuleApi: JestModuleApi = {
  mock: jestMock('jest'),
  doMock: jestMock('jest'),
  unstable_mockModule: jestMock('tmock'),
  setMock: chained((path, exports) => jestModuleApi.doMock(path, () => exports)),
  unmock: jestUnmock,
  dontMock: jestUnmock,
  deepUnmock: jestUnmock,
  unstable_unmockModule: jestUnmock,
  requireActual: (path) => modulesFor('jest.requireActual()', path).requireActual(path) as never,
  requireMock: (path) => modulesFor('jest.requireMock()', path).requireMock(path, JEST_AUTOMOCK) as never,
  createMockFromModule,
  genMockFromModule: createMockFromModule,
  onGenerateMock: chained((change: (path: string, mock: never) => unknown) => mockChangers().push(change)),
  enableAutomock,
  disableAutomock,
  autoMockOn: enableAutomock,
  autoMockOff: disableAutomock,
  resetModules: chained(() => currentHost().modules('jest.resetModules()').reset('jest')),
  isolateModules: chained((work) => {
    const end = currentHost().modules('jest.isolateModules()').isolate();
    try {
      work();
    } finally {
      end();
    }
  }),
  isolateModulesAsync: async (work) => {
    const end = currentHost().modules('jest.isolateModulesAsync()').isolate();
    try {
      await work();
    } finally {
      end();
    }
  },
};
