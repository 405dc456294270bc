// Jest's mock functions, made of Vitest's, for a project that does not have `jest-mock`.
import { isMockFunction, type Mock } from '@vitest/spy';
import { type Implementation, originals } from '../common/doubles/gated-call.ts';
import { restoredWithMocks, spyLibrary, spyOn } from '../common/doubles/spies.ts';
import { findProperty, replaceProperty } from '../common/kernel.ts';

/** Jest lets `new` reach an arrow function. The library would try to construct it. */
function constructible(implementation: Implementation | undefined): Implementation {
  if (implementation?.prototype) return implementation;
  function wrapper(this: unknown, ...args: unknown[]): unknown {
    return implementation?.apply(this, args);
  }
  if (implementation) originals.set(wrapper, implementation);
  return wrapper;
}

const ANSWERS = {
  mockReturnValue: (value: unknown) => () => value,
  mockResolvedValue: (value: unknown) => () => Promise.resolve(value),
  mockRejectedValue: (value: unknown) => () => Promise.reject(value),
};

/** Makes one of the library's mocks behave as Jest's do. Above all, a reset leaves it doing nothing. */
export function asJestMock<Target extends Mock>(target: Target): Target {
  const mock = target as Mock<Implementation>;
  const { mockImplementation, mockImplementationOnce, withImplementation, getMockImplementation, mockReset } = mock;
  const nothing = constructible(undefined);
  const methods: Record<string, unknown> = {
    mockImplementation: (given?: Implementation) => mockImplementation(constructible(given)),
    mockImplementationOnce: (given?: Implementation) => mockImplementationOnce(constructible(given)),
    withImplementation: (given: Implementation, work: () => void) => withImplementation(constructible(given), work),
    getMockImplementation: () => {
      const current = getMockImplementation();
      return current === nothing ? undefined : ((current && originals.get(current)) ?? current);
    },
    mockReset: () => mockReset().mockName('jest.fn()') && mockImplementation(nothing),
  };
  for (const [name, answer] of Object.entries(ANSWERS)) {
    methods[name] = (value: unknown) => mock.mockImplementation(answer(value));
    methods[`${name}Once`] = (value: unknown) => mock.mockImplementationOnce(answer(value));
  }
  return Object.assign(mock, methods).mockName('jest.fn()') as Target;
}

export function jestFn(implementation?: Implementation): Mock {
  const mock = asJestMock(spyLibrary().createMockInstance() as Mock<Implementation>);
  if (!implementation) return mock;
  return Object.defineProperty(mock, 'length', { value: implementation.length }).mockImplementation(implementation);
}

export function jestSpyOn(object: Record<string, Implementation>, key: string, access?: 'get' | 'set'): Mock {
  const descriptor = object == null ? undefined : findProperty(object, key);
  const wasMock = isMockFunction(access ? descriptor?.[access] : object?.[key]);
  const mock = Reflect.apply(spyOn, undefined, [object, key, access]) as Mock;
  return wasMock ? mock : asJestMock(mock);
}

export interface Replaced<Value> {
  replaceValue(value: Value): Replaced<Value>;
  restore(): void;
}

export function jestReplaceProperty<Target extends object, Key extends keyof Target>(
  object: Target,
  key: Key,
  value: Target[Key],
): Replaced<Target[Key]> {
  const found = findProperty(object, key);
  const what = `jest.replaceProperty() cannot replace "${String(key)}"`;
  if (!found) throw new TypeError(`${what}: there is no such property.`);
  if (found.get || found.set) throw new TypeError(`${what}: it is an accessor. Use jest.spyOn(object, key, 'get').`);
  if (typeof found.value === 'function') throw new TypeError(`${what}: it is a function. Use jest.spyOn().`);
  const replaced = {
    restore: restoredWithMocks(replaceProperty(object, key, { value })),
    replaceValue: (next: Target[Key]) => {
      object[key] = next;
      return replaced;
    },
  };
  return replaced;
}
