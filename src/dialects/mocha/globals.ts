import { isThenable } from '../../assert/thenable.ts';
import { currentScope } from '../../scope/context.ts';
import type { AnyFunction } from '../../scope/site.ts';
import { collectorFor, declarationSite } from '../../suite/collector.ts';
import { createDeclarer } from '../../suite/declarer.ts';
import { skip } from '../../suite/running-test.ts';
import { executorOf, type StepExecutor } from '../../suite/step-executor.ts';
import type { TestContext } from '../../suite/test-context.ts';
import type { Hooks, NodeOptions, SuiteNode } from '../../suite/tree.ts';

type Callable = (this: unknown, ...args: unknown[]) => unknown;

const DESTRUCTURES_FIRST = /^[^(=]*\(\s*[{[]/;

function currentExecutor(): StepExecutor {
  return executorOf(currentScope()) as StepExecutor;
}

/** The methods of `this` in a test or hook. */
const contextMethods = {
  timeout(ms?: number | string): unknown {
    if (ms === undefined) return currentExecutor().timeout;
    currentExecutor().setTimeout(milliseconds(ms));
    return this;
  },
  retries(count: number): unknown {
    currentExecutor().retries = count;
    return this;
  },
  slow(): unknown {
    return this;
  },
  skip,
  get test(): unknown {
    const { name, fullName, file } = currentExecutor().entry;
    const { failures } = currentExecutor().scope;
    return { title: name, fullTitle: () => fullName, file, state: failures.length > 0 ? 'failed' : 'passed' };
  },
  get currentTest(): unknown {
    return this.test;
  },
};

const sharedContexts = new WeakMap<SuiteNode, object>();

/** `this` in a suite's tests and hooks. What an outer suite's hooks put on it is inherited. */
export function sharedContext(suite: SuiteNode): object {
  const parent = suite.lineage.at(-2);
  const context = sharedContexts.get(suite) ?? Object.create(parent ? sharedContext(parent) : contextMethods);
  sharedContexts.set(suite, context);
  return context;
}

function milliseconds(time: number | string): number {
  const parts = /^(\d+(?:\.\d+)?)\s*(ms|s|m)?$/.exec(String(time));
  if (time === Number.POSITIVE_INFINITY) return 0;
  if (!parts) throw new TypeError(`timeout() wants milliseconds, or text such as '2s', not ${String(time)}.`);
  return Number(parts[1]) * { ms: 1, s: 1000, m: 60_000 }[(parts[2] ?? 'ms') as 'ms' | 's' | 'm'];
}

/** `this` in a `describe`, and what `it()` returns: `it(…).timeout(50)`. */
export function mochaSettings(title: string, options: NodeOptions): object {
  const chain = {
    title,
    timeout: (time?: number | string): unknown => {
      if (time === undefined) return options.timeout;
      options.timeout = milliseconds(time);
      return chain;
    },
    retries: (count: number): unknown => {
      options.retries = count;
      return chain;
    },
    slow: (): unknown => chain,
  };
  return chain;
}

/** A body that calls its parameter `t` and not `done` still finds the context on it. */
function withContext(done: AnyFunction, t: TestContext | undefined): AnyFunction {
  return t
    ? new Proxy(done, { get: (_, key) => Reflect.get(key in t && !(key in Object.prototype) ? t : done, key) })
    : done;
}

export function callWithDone(
  body: Callable,
  self: object,
  row: readonly unknown[],
  t: TestContext | undefined,
): unknown {
  const executor = currentExecutor();
  return new Promise<void>((resolve, reject) => {
    let called = false;
    const done = (error?: unknown): void => {
      if (error) executor.recordThrown(error);
      else if (called) executor.recordThrown(new Error('done() was called more than once.'));
      called = true;
      // Not at once: the rest of the body may still throw.
      void Promise.resolve().then(resolve);
    };
    done.fail = (error?: unknown): void => done(error ?? new Error('done.fail() was called.'));
    const result = body.call(self, ...row, withContext(done, t));
    if (isThenable(result))
      result.then(undefined, (thrown) => (called ? executor.recordThrown(thrown) : reject(thrown)));
  });
}

/** Gives `body` its `this`, and `done` if it declares one plain parameter more than its row fills. */
function mochaBody(body: AnyFunction, suite: SuiteNode, row?: readonly unknown[]): (t?: TestContext) => unknown {
  const callable = body as Callable;
  const wantsDone = row ? body.length > row.length : body.length === 1 && !DESTRUCTURES_FIRST.test(String(body));
  return (t) => {
    const self = sharedContext(suite);
    return wantsDone ? callWithDone(callable, self, row ?? [], t) : callable.apply(self, row ? [...row] : [t]);
  };
}

function hook(kind: keyof Hooks): AnyFunction {
  return function declareHook(...args: unknown[]): void {
    const [body, timeout] = typeof args[0] === 'string' ? args.slice(1) : args;
    if (typeof body !== 'function') throw new TypeError(`${kind}() wants a function.`);
    const collector = collectorFor(`${kind}()`);
    collector.addHook(kind, {
      body: mochaBody(body as AnyFunction, collector.suite),
      timeout: timeout as number | undefined,
      site: declarationSite(declareHook),
    });
  };
}

/** What `--globals` puts on `globalThis`. */
export function mochaGlobals(): Record<string, unknown> {
  const describe = createDeclarer('describe', ({ name, options, site, body, row }) => {
    const self = mochaSettings(name, options);
    collectorFor('describe()').addSuite(name, options, site, () => (body as Callable)?.call(self, ...(row ?? [])));
    return self;
  });
  const test = createDeclarer('test', ({ name, options, site, body, row }) => {
    const collector = collectorFor('test()');
    if (!body && !options.skip) options.todo = true;
    collector.addTest(name, options, site, mochaBody(body ?? (() => {}), collector.suite, row));
    return mochaSettings(name, options);
  });
  const [beforeAll, afterAll] = [hook('beforeAll'), hook('afterAll')];
  return {
    describe,
    context: describe,
    xdescribe: describe.skip,
    test,
    it: test,
    specify: test,
    xit: test.skip,
    xtest: test.skip,
    beforeAll,
    before: beforeAll,
    afterAll,
    after: afterAll,
    beforeEach: hook('beforeEach'),
    afterEach: hook('afterEach'),
  };
}
