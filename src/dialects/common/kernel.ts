// All that compat uses of the kernel. Compat is a bundle of its own, in which the build replaces this file with the
// worker's running copy of it. No other file of that bundle may import a value from outside src/dialects.

export { scanArguments } from '../../assert/source-text.ts';
export { isThenable } from '../../assert/thenable.ts';
export { diffValues } from '../../diff/diff-values.ts';
export { default as lazy } from '../../lazy.cts';
export { refuseFactoryAsValue } from '../../matchers/factories.ts';
export { FunctionState, stateOf } from '../../mock/state/mock-state.ts';
export { printValue } from '../../print/print-value.ts';
export {
  currentContext,
  currentGate,
  currentHost,
  currentScope,
  fileScope,
  perFile,
  runInContext,
  runningScope,
} from '../../scope/context.ts';
export { deliver, FatalFailure, recordFailure, SkipSignal } from '../../scope/failure.ts';
export { perScope } from '../../scope/per-scope.ts';
export { nextTurn, realClearTimeout, realNow, realSetTimeout } from '../../scope/real-time.ts';
export { findProperty, replaceProperty } from '../../scope/replace-property.ts';
export { captureSite, framesOf, locate } from '../../scope/site.ts';
export { collectorFor, declarationSite } from '../../suite/collector.ts';
export { checkOptions } from '../../suite/declarer.ts';
export { listTests } from '../../suite/naming.ts';
export { currentTest, skip } from '../../suite/running-test.ts';
export { executorOf, stepRules } from '../../suite/step-executor.ts';
export { failureFromThrown } from '../../suite/thrown.ts';
export { testMark, testOption } from '../../suite/tree.ts';
export { installClock, installedClock, uninstallClock } from '../../time/timeline.ts';
