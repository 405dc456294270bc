// The module half of `jest`. The loader hoists the calls, and keeps the mocks.
import type { MaybeMockedDeep } from '@vitest/spy';
import type { ModuleMock } from '../../scope/module-host.ts';
import { perFile } from '../common/kernel.ts';
import { type Exports, modulesFor } from '../common/modules.ts';
import { clearGlobalMocks, createAutomock } from './mocks.ts';

type JestMock<Self> = (path: string, factory?: () => unknown, options?: { virtual?: boolean }) => Self;
type Unmock<Self> = (path: string) => Self;

export interface JestModuleApi<Self> {
  /** Hoisted above the imports of its block. */
  mock: JestMock<Self>;
  doMock: JestMock<Self>;
  unstable_mockModule: JestMock<Self>;
  setMock(path: string, exports: unknown): Self;
  unmock: Unmock<Self>;
  dontMock: Unmock<Self>;
  deepUnmock: Unmock<Self>;
  unstable_unmockModule: Unmock<Self>;
  requireActual<Module = Exports>(path: string): Module;
  requireMock<Module = Exports>(path: string): Module;
  createMockFromModule<Module = Exports>(path: string): MaybeMockedDeep<Module>;
  genMockFromModule<Module = Exports>(path: string): MaybeMockedDeep<Module>;
  onGenerateMock<Module>(change: (path: string, mock: Module) => Module): Self;
  enableAutomock(): Self;
  disableAutomock(): Self;
  autoMockOn(): Self;
  autoMockOff(): Self;
  resetModules(): Self;
  isolateModules(work: () => void): Self;
  isolateModulesAsync(work: () => Promise<void>): Promise<void>;
}

const mockChangers = perFile(() => [] as ((path: string, mock: never) => unknown)[]);

const AUTOMATIC_MOCK: ModuleMock = {
  isCommonJs: true,
  reachesPackages: true,
  automock: (exports, path) =>
    mockChangers().reduce((mock, change) => change(path, mock as never), createAutomock(exports)),
};

function chained<Args extends unknown[]>(work: (...args: Args) => unknown): (...args: Args) => unknown {
  return function (this: unknown, ...args) {
    work(...args);
    return this;
  };
}

function jestMock(format: Pick<ModuleMock, 'isCommonJs' | 'hasImpliedDefault'>): JestMock<unknown> {
  return chained((path, factory, options) => {
    if (factory !== undefined && typeof factory !== 'function')
      throw new TypeError('The second argument of jest.mock() must be a function that returns the exports.');
    const rule = factory ? { ...format, reachesPackages: true, factory: () => factory() } : AUTOMATIC_MOCK;
    modulesFor('jest.mock()', path ?? null).mock(path, { ...rule, virtual: options?.virtual });
  });
}

const jestUnmock: Unmock<unknown> = chained((path) => modulesFor('jest.unmock()', path ?? null).unmock(path));
const enableAutomock = chained(() => modulesFor('jest.enableAutomock()').mockAll(AUTOMATIC_MOCK));
const disableAutomock = chained(() => modulesFor('jest.disableAutomock()').mockAll(undefined));

function createMockFromModule(path: string): never {
  return modulesFor('jest.createMockFromModule()', path).automock(path, AUTOMATIC_MOCK) as never;
}

export const jestModuleApi: JestModuleApi<unknown> = {
  mock: jestMock({ isCommonJs: true }),
  doMock: jestMock({ isCommonJs: true }),
  unstable_mockModule: jestMock({ hasImpliedDefault: true }),
  setMock: chained((path, exports) => jestModuleApi.doMock(path, () => exports)),
  unmock: jestUnmock,
  dontMock: jestUnmock,
  deepUnmock: jestUnmock,
  unstable_unmockModule: jestUnmock,
  requireActual: (path) => modulesFor('jest.requireActual()', path).requireActual(path) as never,
  requireMock: (path) => modulesFor('jest.requireMock()', path).requireMock(path, AUTOMATIC_MOCK) as never,
  createMockFromModule,
  genMockFromModule: createMockFromModule,
  onGenerateMock: chained((change: (path: string, mock: never) => unknown) => mockChangers().push(change)),
  enableAutomock,
  disableAutomock,
  autoMockOn: enableAutomock,
  autoMockOff: disableAutomock,
  resetModules: chained(() => {
    modulesFor('jest.resetModules()').reset('all');
    clearGlobalMocks();
  }),
  isolateModules: chained((work) => {
    const end = modulesFor('jest.isolateModules()').isolate();
    try {
      work();
    } finally {
      end();
    }
  }),
  isolateModulesAsync: async (work) => {
    const end = modulesFor('jest.isolateModulesAsync()').isolate();
    try {
      await work();
    } finally {
      end();
    }
  },
};
