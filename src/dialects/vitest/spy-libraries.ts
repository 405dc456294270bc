// Mock functions differ in every major version, so a project gets the library of its own.
import { evaluate as evaluate2 } from 'fresh:vitest-spy-2';
import { evaluate as evaluate3 } from 'fresh:vitest-spy-3';
import { evaluate as evaluate5 } from 'fresh:vitest-spy-5';
import type { Mock } from '@vitest/spy';
import type { SpyLibrary } from '../common/rules.ts';

type Method = (this: unknown, ...args: unknown[]) => unknown;

/** Before version 4, what concerns all mocks was Vitest's own work. */
interface OlderLibrary {
  fn(implementation?: Method): Mock;
  spyOn(holder: Record<string, unknown>, name: string): Mock;
  readonly mocks: ReadonlySet<Mock>;
}

/** Each instance of an automocked class has mocks of its own, which call those of the prototype. */
function createAutomock(library: OlderLibrary, options: Parameters<SpyLibrary['createMockInstance']>[0] = {}): Mock {
  const { name = 'spy', prototypeMembers = [], originalImplementation } = options;
  function standIn(this: unknown, ...args: unknown[]): unknown {
    if (!(this instanceof mock)) return (originalImplementation as Method | undefined)?.apply(this, args);
    const self = originalImplementation ? Reflect.construct(originalImplementation, args, mock) : this;
    for (const key of prototypeMembers) {
      if (self[key] !== mock.prototype[key]) continue;
      self[key] = library.fn(function (...given) {
        return mock.prototype[key].apply(this, given);
      });
    }
    return originalImplementation && self;
  }
  const key = String(name);
  const mock: Mock = library.spyOn({ [key]: Object.defineProperty(standIn, 'name', { value: key }) }, key);
  return mock;
}

function completed(library: OlderLibrary): SpyLibrary {
  const forAll = (method: 'mockClear' | 'mockReset' | 'mockRestore') => (): void => {
    for (const mock of [...library.mocks].reverse()) mock[method]();
  };
  return {
    ...(library as unknown as SpyLibrary),
    createMockInstance: (options) => createAutomock(library, options),
    clearAllMocks: forAll('mockClear'),
    resetAllMocks: forAll('mockReset'),
    restoreAllMocks: forAll('mockRestore'),
  };
}

/** Version 4 has none here, because its library is the usual one. */
export const SPY_LIBRARIES: Readonly<Record<number, () => SpyLibrary>> = {
  2: () => completed(evaluate2() as OlderLibrary),
  3: () => completed(evaluate3() as OlderLibrary),
  5: () => evaluate5() as SpyLibrary,
};
