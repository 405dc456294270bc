import { SKIP_REASONS } from '../events.ts';
import { runningScope, setRunningScope } from '../scope/context.ts';
import type { FileEnvironment, TestOutcome } from './observer.ts';
import { OpenSuite } from './run-suite.ts';
import { runTest } from './run-test.ts';
import { type CollectedTest, type SuiteNode, type TestNode, testMark, testOption } from './tree.ts';

/** The verdict of a test that does not run. */
type NotRun = Omit<TestOutcome, 'duration'>;

const DISABLED = /(?:^|\/)DISABLED_/;
const MAX_CONCURRENT = 5;

function isDisabled({ name, suite, options }: TestNode): boolean {
  if (options.hasPlainName) return false;
  return DISABLED.test(name) || suite.lineage.some((outer) => DISABLED.test(outer.name));
}

/** Why a test is not to run, as far as its declaration says. */
function declaredNotToRun(node: TestNode, focused: boolean, { options }: FileEnvironment): NotRun | undefined {
  if (!options.alsoRunDisabled && isDisabled(node)) return { status: 'disabled' };
  if (testMark(node, 'todo')) return { status: 'todo' };
  const skip = testMark(node, 'skip');
  if (skip) return { status: 'skipped', skipReason: typeof skip === 'string' ? skip : undefined };
  if (focused && !testMark(node, 'only')) return { status: 'skipped', skipReason: SKIP_REASONS.notFocused };
  return undefined;
}

/** Runs `tests` in the order given, entering and leaving their suites on the way. */
export async function runTests(
  tests: readonly CollectedTest[],
  focused: boolean,
  environment: FileEnvironment,
): Promise<void> {
  const { observer } = environment;
  const open: OpenSuite[] = [];
  const concurrent = new Set<Promise<void>>();
  const fileScope = runningScope();

  const awaitConcurrent = async (): Promise<void> => {
    await Promise.all(concurrent);
    setRunningScope(fileScope);
  };
  const leaveSuites = async (lineage: readonly SuiteNode[]): Promise<void> => {
    while (open.length > 0 && open.at(-1)?.node !== lineage[open.length - 1]) await open.pop()?.leave();
  };
  const enterSuites = async (lineage: readonly SuiteNode[], position: number): Promise<void> => {
    while (open.length < lineage.length && !open.at(-1)?.blocked) {
      const depth = open.length;
      const node = lineage[depth] as SuiteNode;
      let end = position;
      while (tests[end]?.node.suite.lineage[depth] === node) end++;
      const below = tests.slice(position, end).map(({ info }) => info);
      const suite = new OpenSuite(node, below, environment);
      open.push(suite);
      await suite.enter();
    }
  };
  const obstacle = (): NotRun | undefined => {
    const blocked = open.at(-1)?.blocked;
    const skipReason = blocked ? blocked.reason : observer.stopReason();
    return blocked || skipReason ? { status: 'skipped', skipReason } : undefined;
  };

  for (const [position, test] of tests.entries()) {
    if (environment.explorer?.isFileInterrupted) break;
    const { suite } = test.node;
    let notRun = declaredNotToRun(test.node, focused, environment);
    const isConcurrent = testOption(test.node, 'concurrent') === true;
    const changesSuite = open.at(-1)?.node !== suite;
    if (concurrent.size > 0 && (changesSuite || !isConcurrent)) await awaitConcurrent();
    if (changesSuite) {
      await leaveSuites(suite.lineage);
      if (!notRun && !observer.stopReason()) await enterSuites(suite.lineage, position);
    }
    notRun ??= obstacle();

    if (notRun) {
      observer.testStart(test.info, 0);
      observer.testEnd(test.info, { ...notRun, duration: 0 });
    } else if (isConcurrent) {
      const running: Promise<void> = runTest(test, environment).then(() => void concurrent.delete(running));
      concurrent.add(running);
      if (concurrent.size >= (testOption(test.node, 'maxConcurrent') ?? MAX_CONCURRENT)) await Promise.race(concurrent);
    } else await runTest(test, environment);
  }
  if (concurrent.size > 0) await awaitConcurrent();
  await leaveSuites([]);
}
