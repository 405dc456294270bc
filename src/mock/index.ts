export type { Strictness } from '../scope/host.ts';
export {
  assignArg,
  doAll,
  doDefault,
  ignoreResult,
  invokeArgument,
  rejects,
  resolves,
  returns,
  returnsArg,
  returnsNew,
  returnsRoundRobin,
  saveArg,
  throws,
  withArgs,
} from './actions.ts';
export { type DeepMockOptions, deepMock } from './deep-mock.ts';
export { delegate, onCall, setDefaultValue } from './defaults.ts';
export { expectCall } from './expect-call.ts';
export { calls, type MockFactory, type MockFnOptions, mock, mockFn, niceMock, strictMock } from './mock.ts';
export { type MockModuleOptions, mockModule } from './mock-module.ts';
export { inSequence, sequence } from './sequence.ts';
export { getter, setter, spy } from './spy.ts';
export {
  anyNumber,
  atLeast,
  atMost,
  between,
  type Cardinality,
  defineCardinality,
  exactly,
} from './state/cardinality.ts';
export type { Action, AnyExpectation, DefaultClause, Expectation, Gaps, Sequence, Signatures } from './state/types.ts';
export { verifyAndClear, verifyAndClearExpectations } from './verify.ts';
