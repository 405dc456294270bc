import type { Scope } from '../../../scope/scope.ts';
import type { AnyFunction } from '../../../scope/site.ts';
import type { Hook, Hooks, SuiteBody } from '../../../suite/tree.ts';
import { currentFile } from '../file.ts';
import { checkOptions, collectorFor, currentScope, declarationSite, isThenable, printValue } from '../kernel.ts';
import { adaptBody } from './bodies.ts';
import { afterTest } from './context.ts';
import { fileDefaults } from './file-defaults.ts';
import { wantsDone } from './parameters.ts';
import type { EachHook, SuiteHook } from './types.ts';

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

function hookDeclarer(kind: keyof Hooks): EachHook & SuiteHook {
  return function declareHook(...args: unknown[]): void {
    // Mocha's hooks may have a name.
    const [given, timeout = fileDefaults().hookTimeout] = typeof args[0] === 'string' ? args.slice(1) : args;
    if (typeof given !== 'function') throw new TypeError(`${kind}() wants a function, not ${printValue(given)}.`);
    checkOptions(`${kind}()`, { timeout });
    const collector = collectorFor(`${kind}()`);
    const { suite } = collector;
    const { hooks: rules, parameters } = currentFile(`${kind}()`).rules;
    const details = { timeout: timeout as number | undefined, site: declarationSite(declareHook) };
    const isOfSuite = kind.endsWith('All');
    const getsObject = isOfSuite && rules.passesSuiteObject && !wantsDone(parameters, given as AnyFunction, 0, false);
    let body = adaptBody(given as AnyFunction, suite, getsObject ? [{}] : [], true);

    if (rules.runsReturnedCleanup && kind === 'beforeEach')
      body = keepingCleanup(body, (cleanup) => afterTest(currentScope() as Scope, 'cleanup', cleanup));
    if (rules.runsReturnedCleanup && kind === 'beforeAll')
      body = keepingCleanup(body, (cleanup) => addCleanup(suite.hooks.afterAll, { ...details, body: cleanup }));
    collector.addHook(kind, { ...details, body });
    const hooks = suite.hooks[kind] as Hook<unknown>[];
    if (rules.tearDownOrder === 'reversed' && kind.startsWith('after')) hooks.unshift(hooks.pop() as Hook<unknown>);
  };
}

const cleanups = new WeakSet<object>();

/** After the declared hooks, and before the clean-ups that came earlier. */
function addCleanup(hooks: Hook<SuiteBody>[], cleanup: Hook<SuiteBody>): void {
  const first = hooks.findIndex((hook) => cleanups.has(hook));
  hooks.splice(first < 0 ? hooks.length : first, 0, cleanup);
  cleanups.add(cleanup);
}

export const beforeAll: SuiteHook = hookDeclarer('beforeAll');
export const afterAll: SuiteHook = hookDeclarer('afterAll');
export const beforeEach: EachHook = hookDeclarer('beforeEach');
export const afterEach: EachHook = hookDeclarer('afterEach');
