import type { AnyFunction } from '../../../scope/site.ts';
import { requireAssertion } from '../expect/assertion-count.ts';
import { currentFile, runningFile } from '../file.ts';
import { collectorFor, declarationSite } from '../kernel.ts';
import { chainedSettings } from '../suite-this.ts';
import { adaptBody } from './bodies.ts';
import { type Declaration, readDeclaration } from './declaration.ts';
import { expectBodyToFail, expectFailure } from './expected-failure.ts';
import { fileDefaults } from './file-defaults.ts';
import { extendFixtures, needsOf, type OptionsWithFixtures } from './fixture-definitions.ts';
import { fixturesIn, fixtureUse } from './fixtures.ts';
import { hooksWith } from './hooks.ts';
import { applyTags } from './options.ts';
import { type Row, readTable } from './tables.ts';
import type { SuiteAPI, TestAPI } from './types.ts';

type Kind = 'test' | 'describe';

const MODIFIERS: Record<string, OptionsWithFixtures> = {
  skip: { skip: true },
  only: { only: true },
  todo: { todo: true },
  concurrent: { concurrent: true },
  sequential: { concurrent: false },
};
const SUITE_MODIFIERS: Record<string, OptionsWithFixtures> = { ...MODIFIERS, shuffle: { shuffle: true } };
const TEST_MODIFIERS: Record<string, OptionsWithFixtures> = {
  ...MODIFIERS,
  fails: { fails: true },
  failing: { fails: true },
};

function declareTest({ name, options, site, body, row }: Declaration): unknown {
  const collector = collectorFor('test()');
  const { suite } = collector;
  applyTags(options, suite);
  const file = currentFile('test()');
  if (file.rules.suite.hasPlainNames) options.hasPlainName = true;
  if (!body && !options.skip && !file.rules.suite.passesWithoutBody) options.todo = true;
  if (!suite.lineage.some((outer) => outer.options.timeout !== undefined))
    options.timeout ??= fileDefaults().testTimeout;
  const { args, takesContext } = row ?? { args: [], takesContext: true };
  if (options.fixtures) {
    fixtureUse().any = true;
    if (body && takesContext) needsOf(`The test "${name}"`, body, args.length);
  }
  const run = adaptBody(body ?? (() => {}), suite, args, takesContext);
  const needsAssertion = file.suite?.requiresAssertions;
  const runChecked = (): unknown => {
    if (options.fails && file.rules.suite.invertsOnlyBody) return expectBodyToFail(run, site);
    if (options.fails) expectFailure(site);
    if (needsAssertion) requireAssertion(site);
    return run();
  };
  // An order in which it passes would be taken for a race.
  if (options.fails) options.explore = false;
  collector.addTest(name, options, site, options.fails || needsAssertion ? runChecked : run);
  return chainedSettings(name, options);
}

function declareSuite(declaration: Declaration): unknown {
  const { name, options, site, body, row } = declaration;
  const { passesTest, defersBody, checksTree } = currentFile('describe()').rules.suite;
  // With no test in it, it would not show in any report.
  if (!body && !checksTree) return declareTest(declaration);
  const self = chainedSettings(name, options);
  const fill = (): unknown => body && Reflect.apply(body, self, row?.args ?? (passesTest ? [test] : []));
  if (!body) options.todo = true;
  collectorFor('describe()').addSuite(name, options, site, fill, defersBody);
  return self;
}

/** Declares, in place of a table's rows, one test or suite that throws what is wrong with the table. */
function brokenTableDeclarer(kind: Kind, marks: OptionsWithFixtures, error: unknown): AnyFunction {
  const body = (): never => {
    throw error;
  };
  return function declareBroken(name: unknown): void {
    declareAs(kind, readDeclaration(kind, marks, declarationSite(declareBroken), [name, body]));
  };
}

function tableDeclarer(kind: Kind, method: 'each' | 'for', marks: OptionsWithFixtures): AnyFunction {
  return (table: unknown, ...cells: unknown[]) => {
    let rows: Row[];
    try {
      rows = readTable(kind, method, table, cells);
    } catch (error) {
      if (!runningFile()?.rules.tables.failsAlone) throw error;
      return brokenTableDeclarer(kind, marks, error);
    }
    return function declareRows(...args: unknown[]): void {
      const template = readDeclaration(kind, marks, declarationSite(declareRows), args);
      for (const { value, args: spread, title } of rows) {
        const row = { args: method === 'each' ? spread : [value], takesContext: method === 'for' };
        declareAs(kind, { ...template, options: { ...template.options }, name: title(template.name), row });
      }
    };
  };
}

function declareAs(kind: Kind, given: Declaration): unknown {
  const { body, options, row } = given;
  const adapted = runningFile()?.rules.adaptBody?.(options.todo ? 'todo' : kind, body, row?.args.length ?? 0);
  return (kind === 'test' ? declareTest : declareSuite)(adapted ? { ...given, body: adapted } : given);
}

function testMembers(marks: OptionsWithFixtures, self: AnyFunction): object {
  const override = (...args: unknown[]): AnyFunction => {
    const { suite } = collectorFor('test.override()');
    const options: OptionsWithFixtures = suite.options;
    options.overrides ??= new Map();
    options.overrides.set(marks.fixtures, extendFixtures(fixturesIn(suite, marks.fixtures), args));
    return self;
  };
  return {
    ...hooksWith(marks.fixtures),
    describe,
    suite: describe,
    extend: (...args: unknown[]) => {
      const base = fixturesIn(currentFile('test.extend()').collector.root, marks.fixtures);
      return declarer('test', { ...marks, fixtures: extendFixtures(base, args) });
    },
    override,
    scoped: override,
  };
}

/** `test` or `describe`, with modifiers that chain in any order. */
function declarer(kind: Kind, marks: OptionsWithFixtures): AnyFunction {
  const declare = (...args: unknown[]): unknown =>
    declareAs(kind, readDeclaration(kind, marks, declarationSite(declare), args));
  const marked = (more: OptionsWithFixtures): AnyFunction => declarer(kind, { ...marks, ...more });
  const define = (name: string, get: () => unknown): unknown =>
    Object.defineProperty(declare, name, {
      get,
      set: (value) => Object.defineProperty(declare, name, { value, writable: true }),
      configurable: true,
    });
  for (const [name, more] of Object.entries(kind === 'test' ? TEST_MODIFIERS : SUITE_MODIFIERS))
    define(name, () =>
      name === 'sequential' && runningFile()?.rules.suite.lacksSequential ? undefined : marked(more),
    );
  return Object.assign(declare, kind === 'test' && testMembers(marks, declare), {
    skipIf: (condition: unknown) => marked(condition ? { skip: true } : {}),
    runIf: (condition: unknown) => marked(condition ? {} : { skip: true }),
    each: tableDeclarer(kind, 'each', marks),
    for: tableDeclarer(kind, 'for', marks),
  });
}

/** Groups tests under a name. */
export const describe = declarer('describe', {}) as SuiteAPI;
/** Declares a test, with the modifiers of Vitest and Jest. */
export const test = declarer('test', {}) as TestAPI;
