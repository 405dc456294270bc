// The one place where `jest` gets its mock functions.
import type { Mock } from '@vitest/spy';
import { automockModule } from '../common/doubles/automock.ts';
import { clearAllMocks, resetAllMocks, restoreAllMocks } from '../common/doubles/spies.ts';
import { atFileEnd, runningFile } from '../common/file.ts';
import { currentHost, perFile } from '../common/kernel.ts';
import { gateMocksOf } from './gated-mocks.ts';
import { asJestMock, jestFn, jestReplaceProperty, jestSpyOn } from './imitated-mocks.ts';

interface MockLibrary {
  fn: typeof jestFn;
  spyOn: typeof jestSpyOn;
  replaceProperty: typeof jestReplaceProperty;
  clearAllMocks(): void;
  resetAllMocks(): void;
  restoreAllMocks(): void;
}

interface ModuleMocker extends MockLibrary {
  getMetadata(value: unknown): object | null;
  generateFromMetadata(metadata: object): unknown;
}

const IMITATION: MockLibrary = {
  ...{ fn: jestFn, spyOn: jestSpyOn, replaceProperty: jestReplaceProperty },
  ...{ clearAllMocks, resetAllMocks, restoreAllMocks },
};

/** The project's own `jest-mock`, if it has it. All of that library's state is in this one object. */
export const projectMocker: () => ModuleMocker | undefined = perFile(() => {
  const library = runningFile()?.adopted?.library<{ ModuleMocker: new (global: object) => ModuleMocker }>('jest-mock');
  if (!library) return undefined;
  const mocker = new library.ModuleMocker(globalThis);
  gateMocksOf(mocker);
  atFileEnd(() => {
    try {
      mocker.restoreAllMocks();
    } catch {
      // A spy's object has been frozen since. The worker sees to those that files share.
    }
    currentHost().syncBuiltinExports();
  });
  return mocker;
});

export function mockLibrary(): MockLibrary {
  return projectMocker() ?? IMITATION;
}

/** `jest.fn`. */
export function createMock(...args: Parameters<MockLibrary['fn']>): Mock {
  return mockLibrary().fn(...args);
}

/** `jest.spyOn`. */
export function createSpy(...args: Parameters<MockLibrary['spyOn']>): Mock {
  return mockLibrary().spyOn(...args);
}

/** Jest does this when it resets modules. */
export function clearGlobalMocks(): void {
  if (!runningFile()?.adopted) return;
  // By descriptor, because reading some of Node's globals loads them.
  for (const name of Object.keys(globalThis)) {
    const { value } = Object.getOwnPropertyDescriptor(globalThis, name) ?? {};
    if (typeof value === 'function' && value._isMockFunction === true) value.mockClear();
  }
}

/** A copy of a module's exports, with a mock for each function. */
export function createAutomock(exports: unknown): unknown {
  const mocker = projectMocker();
  if (!mocker) return automockModule(exports, { exportsAreNamespace: false, accessors: 'omit', adapt: asJestMock });
  const metadata = mocker.getMetadata(exports);
  if (metadata) return mocker.generateFromMetadata(metadata);
  throw new TypeError('The exports of this module cannot be mocked automatically. Give jest.mock() a factory.');
}
