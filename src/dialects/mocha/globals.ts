import type { AnyFunction } from '../../scope/site.ts';
import { collectorFor, declarationSite } from '../../suite/collector.ts';
import { createDeclarer } from '../../suite/declarer.ts';
import type { TestContext } from '../../suite/test-context.ts';
import type { Hooks, SuiteNode } from '../../suite/tree.ts';
import { type Callable, callWithDone } from '../common/done.ts';
import { chainedSettings, sharedContext } from '../common/suite-this.ts';

const DESTRUCTURES_FIRST = /^[^(=]*\(\s*[{[]/;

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
    const self = chainedSettings(name, options);
    collectorFor('describe()').addSuite(name, options, site, () => (body as Callable)?.call(self, ...(row ?? [])));
    return self;
  });
  const test = createDeclarer('test', ({ name, options, site, body, row }) => {
    const collector = collectorFor('test()');
    if (!body && !options.skip) options.todo = true;
    collector.addTest(name, options, site, mochaBody(body ?? (() => {}), collector.suite, row));
    return chainedSettings(name, options);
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
