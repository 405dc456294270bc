import { printValue } from '../print/print-value.ts';
import { collectorFor, declarationSite } from './collector.ts';
import { checkOptions, createDeclarer, type Declaration, type Declarer } from './declarer.ts';
import type { Hooks, SuiteBody, TestBody } from './tree.ts';

/** The body with its row, if it has one. Only a `todo` may have no body. */
function bodyOf(caller: string, { name, body, row, options }: Declaration): (...args: unknown[]) => unknown {
  if (!body && !options.todo && !options.skip)
    throw new TypeError(`${caller}('${name}') has no body. To write it later, use ${caller}.todo().`);
  const call = (body ?? (() => {})) as (...args: unknown[]) => unknown;
  return row ? () => call(...row) : call;
}

/** Groups tests under a name. It nests, and its body may be async. */
export const describe: Declarer<SuiteBody> = createDeclarer('describe', (declaration) => {
  const { name, options, site } = declaration;
  const body = bodyOf('describe', declaration);
  collectorFor('describe()').addSuite(name, options, site, () => body());
});

/** Declares a test. */
export const test: Declarer<TestBody> = createDeclarer('test', (declaration) => {
  const { name, options, site } = declaration;
  collectorFor('test()').addTest(name, options, site, bodyOf('test', declaration));
});

/** The same as `test`. */
export const it: Declarer<TestBody> = test;

export type HookDeclarer<Body> = (body: Body, timeout?: number) => void;

function hookDeclarer<Body extends TestBody>(kind: keyof Hooks): HookDeclarer<Body> {
  return function declareHook(body, timeout) {
    if (typeof body !== 'function') throw new TypeError(`${kind}() wants a function, not ${printValue(body)}.`);
    checkOptions(`${kind}()`, { timeout });
    collectorFor(`${kind}()`).addHook(kind, { body, timeout, site: declarationSite(declareHook) });
  };
}

/** Runs before the first test of its suite, and not at all if none is to run. */
export const beforeAll: HookDeclarer<SuiteBody> = hookDeclarer('beforeAll');
/** Runs after the last test of its suite, whatever happened before. */
export const afterAll: HookDeclarer<SuiteBody> = hookDeclarer('afterAll');
/** Runs before each test of its suite. */
export const beforeEach: HookDeclarer<TestBody> = hookDeclarer('beforeEach');
/** Runs after each test of its suite, whatever happened before. */
export const afterEach: HookDeclarer<TestBody> = hookDeclarer('afterEach');
