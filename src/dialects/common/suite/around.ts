// `aroundEach` and `aroundAll`. A hook's two halves are steps of their own, each with the whole of its time-out.
import { AsyncLocalStorage } from 'node:async_hooks';
import type { Scope } from '../../../scope/scope.ts';
import type { StepExecutor } from '../../../suite/step-executor.ts';
import type { Hook, SuiteNode } from '../../../suite/tree.ts';
import { nodeOf } from '../attempt.ts';
import { relocate } from '../chai/chain.ts';
import { currentFile } from '../file.ts';
import { currentScope, executorOf, perFile } from '../kernel.ts';
import { surrounded, surroundings } from './surroundings.ts';
import { afterSuite, afterTest } from './tear-down.ts';

export type AroundHook = Hook<(runInner: () => Promise<void>) => unknown>;

/** Starts a hook, and resolves when it asks for what it is around. `onLeave` gets what runs the rest of it. */
function enter(
  kind: 'aroundEach' | 'aroundAll',
  { body, site }: AroundHook,
  owner: Scope | SuiteNode,
  onLeave: (leave: () => Promise<unknown>) => void,
): Promise<void> {
  const inner = kind === 'aroundEach' ? 'runTest()' : 'runSuite()';
  const open = surroundings();
  return new Promise((entered, reject) => {
    let isCalled = false;
    const runInner = async (): Promise<void> => {
      if (isCalled) throw new Error(`The ${kind} hook called ${inner} more than once.`);
      isCalled = true;
      const outer = open.get(owner);
      open.set(owner, AsyncLocalStorage.snapshot());
      await new Promise<void>((release) => {
        onLeave(() => {
          open.set(owner, outer);
          release();
          return running;
        });
        entered();
      });
    };
    const running: Promise<unknown> = (async () => surrounded(owner, () => body(runInner)))();
    running.then(
      () => reject(relocate(new Error(`The ${kind} hook returned without calling ${inner}.`), site)),
      reject,
    );
  });
}

/** The `aroundEach` hooks of each suite. What starts them is added on first use, before all other set-up. */
const eachHooks = perFile(() => {
  const bySuite = new Map<SuiteNode, AroundHook[]>();
  const body = async (): Promise<void> => {
    const scope = currentScope() as Scope;
    for (const hook of nodeOf(scope).suite.lineage.flatMap((suite) => bySuite.get(suite) ?? [])) {
      if (hook.timeout !== undefined) (executorOf(scope) as StepExecutor).setTimeout(hook.timeout);
      await enter('aroundEach', hook, scope, (leave) => afterTest(scope, 'around', leave, hook.timeout));
    }
  };
  const { hooks } = currentFile('aroundEach()').collector.root;
  hooks.beforeEach.unshift({ body, site: {}, timeout: undefined, what: 'The aroundEach hook' });
  return bySuite;
});

export function addAroundEach(suite: SuiteNode, hook: AroundHook): void {
  eachHooks().set(suite, [...(eachHooks().get(suite) ?? []), hook]);
}

export function addAroundAll(suite: SuiteNode, hook: AroundHook): void {
  const details = { ...hook, name: 'aroundAll', what: 'The aroundAll hook' };
  const body = (): Promise<void> =>
    enter('aroundAll', hook, suite, (leave) => afterSuite(suite, 'around', { ...details, body: leave }));
  const { beforeAll } = suite.hooks;
  beforeAll.splice(beforeAll.findLastIndex(({ name }) => name === 'aroundAll') + 1, 0, { ...details, body });
}
