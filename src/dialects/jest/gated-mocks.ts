// Lets `--explore` stand between a mock of `jest-mock` and its implementation. The library has no hook for that, so
// this goes through two of its private methods. test/explore/dialects.test.ts fails if they change.
import { callImplementation, type Implementation } from '../common/doubles/gated-call.ts';
import { currentGate } from '../common/kernel.ts';

interface MockConfig {
  readonly mockImpl: Implementation | undefined;
  readonly specificMockImpls: (Implementation | undefined)[];
}

type Mock = Implementation & { getMockName(): string };

interface Internals {
  _createMockFunction?(metadata: object, record: Implementation): Mock;
  _ensureMockConfig?(mock: Mock): MockConfig;
}

// Taken now, because a test may spy on it.
const { apply } = Reflect;

/** Makes the implementation that is next in line one for a single call, which goes through the gate. */
function gateNextCall(mock: Mock, { mockImpl, specificMockImpls }: MockConfig): void {
  const action = specificMockImpls[0] ?? mockImpl;
  if (!action) return;
  specificMockImpls[0] = function gated(...args) {
    return callImplementation(mock, action, this, args, false);
  };
}

export function gateMocksOf(mocker: object): void {
  const internals: Internals = mocker;
  const { _createMockFunction: create, _ensureMockConfig: configOf } = internals;
  if (!create || !configOf) return;
  internals._createMockFunction = (metadata, record) => {
    const gate = (): void => gateNextCall(mock, configOf.call(mocker, mock));
    function mockConstructor(this: unknown, ...args: unknown[]): unknown {
      if (currentGate() && !new.target) gate();
      return apply(record, this, args);
    }
    if (record.length > 0) Object.defineProperty(mockConstructor, 'length', { value: record.length });
    const mock: Mock = create.call(mocker, metadata, mockConstructor);
    return mock;
  };
}
