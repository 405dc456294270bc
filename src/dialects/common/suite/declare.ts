import type { AnyFunction } from '../../../scope/site.ts';
import { currentFile } from '../file.ts';
import { collectorFor, declarationSite } from '../kernel.ts';
import { chainedSettings } from '../suite-this.ts';
import { refuse, unsupported } from '../unsupported.ts';
import { adaptBody, expectFailure } from './bodies.ts';
import { type Declaration, readDeclaration } from './declaration.ts';
import { fileDefaults } from './file-defaults.ts';
import { checkFixtureParameter, extendFixtures, fixtureUse, type OptionsWithFixtures } from './fixtures.ts';
import * as hooks from './hooks.ts';
import { readTable } from './tables.ts';
import type { SuiteAPI, TestAPI } from './types.ts';

type Kind = 'test' | 'describe';

const MODIFIERS: Record<string, OptionsWithFixtures> = {
  skip: { skip: true },
  only: { only: true },
  todo: { todo: true },
  concurrent: { concurrent: true },
  sequential: { concurrent: false },
};
const TEST_MODIFIERS: Record<string, OptionsWithFixtures> = {
  ...MODIFIERS,
  fails: { fails: true },
  failing: { fails: true },
};

function declareTest({ name, options, site, body, row }: Declaration): unknown {
  const collector = collectorFor('test()');
  const { suite } = collector;
  if (!body && !options.skip) options.todo = true;
  if (!suite.lineage.some((outer) => outer.options.timeout !== undefined))
    options.timeout ??= fileDefaults().testTimeout;
  const { args, takesContext } = row ?? { args: [], takesContext: true };
  if (options.fixtures) {
    fixtureUse().any = true;
    if (body && takesContext) checkFixtureParameter(name, body, args.length);
  }
  const run = adaptBody(body ?? (() => {}), suite, args, takesContext);
  const runToFail = (): unknown => {
    expectFailure(site);
    return run();
  };
  collector.addTest(name, options, site, options.fails ? runToFail : run);
  return chainedSettings(name, options);
}

function declareSuite(declaration: Declaration): unknown {
  const { name, options, site, body, row } = declaration;
  // With no test in it, it would not show in any report.
  if (!body) return declareTest(declaration);
  const self = chainedSettings(name, options);
  const collector = collectorFor('describe()');
  const { passesTest, defersBody } = currentFile('describe()').rules.suite;
  const fill = (): unknown => Reflect.apply(body, self, row?.args ?? (passesTest ? [test] : []));
  collector.addSuite(name, options, site, fill, defersBody);
  return self;
}

function tableDeclarer(kind: Kind, method: 'each' | 'for', marks: OptionsWithFixtures): AnyFunction {
  return (table: unknown, ...cells: unknown[]) => {
    const rows = readTable(`${kind}.${method}()`, table, cells);
    return function declareRows(...args: unknown[]): void {
      const template = readDeclaration(kind, marks, declarationSite(declareRows), args);
      for (const { value, args: spread, title } of rows) {
        const row = { args: method === 'each' ? spread : [value], takesContext: method === 'for' };
        DECLARE[kind]({ ...template, options: { ...template.options }, name: title(template.name), row });
      }
    };
  };
}

const DECLARE = { test: declareTest, describe: declareSuite };

function testMembers(marks: OptionsWithFixtures, self: AnyFunction): object {
  const override = (...args: unknown[]): AnyFunction => {
    const options: OptionsWithFixtures = collectorFor('test.override()').suite.options;
    const changed = [...extendFixtures(marks.fixtures, args)].filter(([name, it]) => marks.fixtures?.get(name) !== it);
    options.fixtures = new Map([...(options.fixtures ?? []), ...changed]);
    return self;
  };
  return {
    ...hooks,
    describe,
    suite: describe,
    aroundEach,
    aroundAll,
    extend: (...args: unknown[]) => declarer('test', { ...marks, fixtures: extendFixtures(marks.fixtures, args) }),
    override,
    scoped: override,
  };
}

/** `test` or `describe`, with modifiers that chain in any order. */
function declarer(kind: Kind, marks: OptionsWithFixtures): AnyFunction {
  const declare = (...args: unknown[]): unknown =>
    DECLARE[kind](readDeclaration(kind, marks, declarationSite(declare), args));
  const marked = (more: OptionsWithFixtures): AnyFunction => declarer(kind, { ...marks, ...more });
  const define = (name: string, get: () => unknown): unknown =>
    Object.defineProperty(declare, name, {
      get,
      set: (value) => Object.defineProperty(declare, name, { value, writable: true }),
      configurable: true,
    });
  for (const [name, more] of Object.entries(kind === 'test' ? TEST_MODIFIERS : MODIFIERS))
    define(name, () => marked(more));
  if (kind === 'describe') define('shuffle', () => refuse('describe.shuffle', 'Run the file with --shuffle.'));
  return Object.assign(declare, kind === 'test' && testMembers(marks, declare), {
    skipIf: (condition: unknown) => marked(condition ? { skip: true } : {}),
    runIf: (condition: unknown) => marked(condition ? {} : { skip: true }),
    each: tableDeclarer(kind, 'each', marks),
    for: tableDeclarer(kind, 'for', marks),
  });
}

export const aroundEach = unsupported('aroundEach()', 'Use beforeEach and afterEach, or a fixture of test.extend().');
export const aroundAll = unsupported('aroundAll()', 'Use beforeAll and afterAll.');
export const describe = declarer('describe', {}) as SuiteAPI;
export const test = declarer('test', {}) as TestAPI;
