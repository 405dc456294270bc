import type { Scope } from '../../../scope/scope.ts';
import type { AnyFunction } from '../../../scope/site.ts';
import type { Hook, Hooks, SuiteBody, SuiteNode } from '../../../suite/tree.ts';
import { nodeOf } from '../attempt.ts';
import type { Callable } from '../done.ts';
import { currentFile } from '../file.ts';
import {
  checkOptions,
  collectorFor,
  currentScope,
  declarationSite,
  isThenable,
  locate,
  printValue,
} from '../kernel.ts';
import { addAroundAll, addAroundEach } from './around.ts';
import { adaptBody } from './bodies.ts';
import { contextOf } from './context.ts';
import { fileDefaults } from './file-defaults.ts';
import type { Fixtures } from './fixture-definitions.ts';
import { fixturesIn, setUpFixtures, setUpSharedFixtures } from './fixtures.ts';
import { wantsDone } from './parameters.ts';
import { surrounded } from './surroundings.ts';
import { describeSuite } from './task.ts';
import { afterSuite, afterTest } from './tear-down.ts';
import type { AroundAllHook, AroundEachHook, EachHook, SuiteHook } from './types.ts';

/** The hooks that have been joined to run at once, by the one that stands for them. */
const groups = new WeakMap<object, readonly SuiteBody[]>();

/** Hands a function that `run` returns to `keep`. */
function keepingCleanup(run: () => unknown, keep: (cleanup: SuiteBody) => void): SuiteBody {
  const take = (result: unknown): void => {
    if (typeof result === 'function') keep(result as SuiteBody);
  };
  return () => {
    const result = run();
    return isThenable(result) ? result.then(take) : take(result);
  };
}

/** The one hook that runs `hook` at the same time as those of its kind before it, which it takes out of `hooks`. */
function joined(hooks: Hook<SuiteBody>[], hook: Hook<SuiteBody>): Hook<SuiteBody> {
  const earlier = groups.has(hooks.at(-1) ?? {}) ? hooks.pop() : undefined;
  const bodies = [...((earlier && groups.get(earlier)) ?? []), hook.body];
  const limits = [hook, earlier ?? hook].map(({ timeout }) => timeout || Number.POSITIVE_INFINITY);
  const group = { ...hook, timeout: Math.max(...limits), body: () => Promise.all(bodies.map(async (one) => one())) };
  groups.set(group, bodies);
  return group;
}

/** Whether the hook comes too late ever to run, under rules that let that pass. */
function isDropped(kind: string, entry: AnyFunction): boolean {
  const scope = currentScope();
  if (!scope || scope.kind === 'file' || !currentFile(`${kind}()`).rules.hooks.dropsLate) return false;
  const text = `${kind}() was called while the tests were running, so its hook never runs.`;
  scope.sink.notice('warning', text, locate(declarationSite(entry)));
  return true;
}

function readHook(kind: string, args: unknown[], entry: AnyFunction) {
  const { rules } = currentFile(`${kind}()`);
  // Mocha's hooks may have a name.
  const [given, timeout = fileDefaults().hookTimeout ?? rules.hooks.timeout] =
    typeof args[0] === 'string' ? args.slice(1) : args;
  if (typeof given !== 'function') throw new TypeError(`${kind}() wants a function, not ${printValue(given)}.`);
  checkOptions(`${kind}()`, { timeout });
  const details = { timeout: timeout as number | undefined, site: declarationSite(entry) };
  return { given: given as Callable & AnyFunction, details, rules, collector: collectorFor(`${kind}()`) };
}

/** Puts the fixtures that `given` asks for on `task` before `run` is called. */
function withSharedFixtures<Args extends unknown[]>(
  { own, suite, task }: { own: Fixtures | undefined; suite: SuiteNode; task: object },
  [given, position]: [AnyFunction, number],
  run: (...args: Args) => unknown,
): (...args: Args) => unknown {
  if (!own) return run;
  const setUp = (): Promise<void> => setUpSharedFixtures(fixturesIn(suite, own) ?? own, task, given, position);
  return (...args) => surrounded(suite, () => setUp().then(() => run(...args)));
}

function hookDeclarer(kind: keyof Hooks, own: Fixtures | undefined): EachHook & SuiteHook {
  return function declareHook(...args: unknown[]): void {
    if (isDropped(kind, declareHook)) return;
    const { given, details, rules, collector } = readHook(kind, args, declareHook);
    const { suite } = collector;
    const { passesSuiteObject, runsReturnedCleanup, runsTogether, tearDownOrder } = rules.hooks;
    const getsTask = kind.endsWith('All') && passesSuiteObject && !wantsDone(rules.parameters, given, 0, false);
    const task = getsTask ? describeSuite(suite) : undefined;
    let body = adaptBody(rules.adaptBody?.('hook', given, 0) ?? given, suite, task ? [task, task] : [], true);
    if (task) body = withSharedFixtures({ own, suite, task }, [given, 0], body);

    if (runsReturnedCleanup && kind === 'beforeEach')
      body = keepingCleanup(body, (cleanup) => afterTest(currentScope() as Scope, 'cleanup', cleanup, details.timeout));
    if (runsReturnedCleanup && kind === 'beforeAll')
      body = keepingCleanup(body, (cleanup) => afterSuite(suite, 'cleanup', { ...details, body: cleanup }));
    const hooks = suite.hooks[kind] as Hook<SuiteBody>[];
    collector.addHook(kind, runsTogether ? joined(hooks, { ...details, body }) : { ...details, body });
    if (tearDownOrder === 'reversed' && kind.startsWith('after')) hooks.unshift(hooks.pop() as Hook<SuiteBody>);
  };
}

function aroundAllDeclarer(own: Fixtures | undefined): AroundAllHook {
  return function declareHook(...args: unknown[]): void {
    const { given, details, collector } = readHook('aroundAll', args, declareHook);
    const { suite } = collector;
    const task = describeSuite(suite);
    const run = (runSuite: unknown): unknown => given(runSuite, task, task);
    addAroundAll(suite, { ...details, body: withSharedFixtures({ own, suite, task }, [given, 1], run) });
  };
}

/** Wraps each test of the suite, with its other hooks. The hook must call its first argument, and await it. */
export const aroundEach: AroundEachHook = function declareHook(...args: unknown[]): void {
  const { given, details, collector } = readHook('aroundEach', args, declareHook);
  const body = async (runTest: unknown): Promise<unknown> => {
    const scope = currentScope() as Scope;
    await setUpFixtures(scope, given, 1, 'aroundFixture');
    return given(runTest, contextOf(scope), describeSuite(nodeOf(scope).suite));
  };
  addAroundEach(collector.suite, { ...details, body });
};

/** The hooks as members of a `test`. Those of a whole suite can then have its fixtures. */
export function hooksWith(own: Fixtures | undefined): Record<string, unknown> {
  const kinds = ['beforeAll', 'afterAll', 'beforeEach', 'afterEach'] as const;
  const usual = Object.fromEntries(kinds.map((kind) => [kind, hookDeclarer(kind, own)]));
  return { ...usual, aroundEach, aroundAll: aroundAllDeclarer(own) };
}

/** Wraps the whole suite, with its other hooks. The hook must call its first argument, and await it. */
export const aroundAll: AroundAllHook = aroundAllDeclarer(undefined);
/** Runs before the first test of its suite. */
export const beforeAll: SuiteHook = hookDeclarer('beforeAll', undefined);
/** Runs after the last test of its suite. */
export const afterAll: SuiteHook = hookDeclarer('afterAll', undefined);
/** Runs before each test of its suite. */
export const beforeEach: EachHook = hookDeclarer('beforeEach', undefined);
/** Runs after each test of its suite. */
export const afterEach: EachHook = hookDeclarer('afterEach', undefined);
