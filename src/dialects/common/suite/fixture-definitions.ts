// What `test.extend` is given.
import type { AnyFunction } from '../../../scope/site.ts';
import { currentFile } from '../file.ts';
import { collectorFor } from '../kernel.ts';
import type { CompatOptions } from '../options.ts';
import { inject } from './inject.ts';
import { destructuredNames } from './parameters.ts';

export type Values = Record<string, unknown>;
export type TearDown = () => unknown;
type SetUp = (context: Values, onTearDown: (work: TearDown) => void) => Promise<{ value: unknown }>;

/** From the shortest life to the longest. */
const SCOPES = ['test', 'file', 'worker'] as const;
/** What a fixture may take from the context without anyone having defined it. */
const BUILT_IN = ['task', 'signal', 'onTestFailed', 'onTestFinished', 'skip', 'annotate', 'expect'];

export interface FixtureOptions {
  /** Set it up for every test, whether or not the test names it. */
  auto?: boolean;
  /** Files share nothing, so 'worker' means 'file'. */
  scope?: (typeof SCOPES)[number];
  /** Take the value that the configuration or a `globalSetup` provides under its name, if there is one. */
  injected?: boolean;
}

export interface Fixture {
  readonly auto: boolean;
  readonly scope: (typeof SCOPES)[number];
  readonly needs: readonly string[];
  readonly setUp: SetUp;
  /** The fixture of the same name that this one replaces, and may build on. */
  readonly replaced: Fixture | undefined;
}

export type Fixtures = ReadonlyMap<string, Fixture>;

export interface OptionsWithFixtures extends CompatOptions {
  fixtures?: Fixtures;
  /** Of a suite: what `test.override` has put in the place of some fixtures, by the set that they belong to. */
  overrides?: Map<Fixtures | undefined, Fixtures>;
}

export function needsOf(what: string, fn: AnyFunction, position = 0): string[] {
  const names = destructuredNames(fn, position);
  if (!names) throw new TypeError(`${what} must name the fixtures it needs by destructuring, as in ({ db }) => …`);
  return names;
}

/** `async ({ db }, use) => { await use(value); tearDown(); }` */
function withUse(name: string, fn: (context: Values, use: (value: unknown) => Promise<void>) => unknown): SetUp {
  return (context, onTearDown) =>
    new Promise((resolve, reject) => {
      const use = (value: unknown): Promise<void> =>
        new Promise((release) => {
          onTearDown(() => {
            release();
            return running;
          });
          resolve({ value });
        });
      const running: Promise<unknown> = (async () => fn(context, use))();
      running.then(() => reject(new Error(`The fixture "${name}" returned without calling use().`)), reject);
    });
}

/** `async ({ db }, { onCleanup }) => value` */
function returning(name: string, fn: (context: Values, tools: object) => unknown): SetUp {
  return async (context, onTearDown) => {
    let hasCleanup = false;
    const onCleanup = (work: TearDown): void => {
      if (hasCleanup && currentFile('A fixture').rules.suite.checksFixtures)
        throw new Error(`The fixture "${name}" may call onCleanup() only once.`);
      hasCleanup = true;
      onTearDown(work);
    };
    return { value: await fn(context, { onCleanup }) };
  };
}

function isOptions(value: unknown): value is FixtureOptions {
  return typeof value === 'object' && value !== null && ['auto', 'scope', 'injected'].some((key) => key in value);
}

function faultOf(name: string, { scope, auto, needs, replaced }: Fixture, all: Fixtures): string | undefined {
  if (!SCOPES.includes(scope)) return `has the scope "${scope}", which is none of ${SCOPES.join(', ')}`;
  if (replaced && (replaced.scope !== scope || replaced.auto !== auto))
    return 'must keep the "scope" and "auto" of the one that it replaces';
  if (scope !== 'test' && collectorFor('test.extend()').suite.lineage.length > 1)
    return `lasts for the ${scope}, so it must be defined outside any describe()`;
  for (const need of needs.filter((one) => !BUILT_IN.includes(one))) {
    const needed = need === name ? replaced : all.get(need);
    if (!needed) return `needs "${need}", and there is no such fixture`;
    if (SCOPES.indexOf(needed.scope) < SCOPES.indexOf(scope))
      return `lasts for the ${scope}, so it cannot need "${need}", which lasts for the ${needed.scope}`;
  }
  return undefined;
}

/** Reads the arguments of `test.extend`: an object of fixtures, or one fixture's name, options and value. */
export function extendFixtures(base: Fixtures | undefined, args: readonly unknown[]): Fixtures {
  const fixtures = new Map(base);
  const add = (
    name: string,
    own: unknown,
    options: FixtureOptions,
    adapt: (name: string, fn: never) => SetUp,
  ): void => {
    const given = (options.injected ? inject(name) : undefined) ?? own;
    const isFunction = typeof given === 'function';
    const replaced = fixtures.get(name);
    fixtures.set(name, {
      auto: options.auto ?? replaced?.auto ?? false,
      scope: options.scope ?? replaced?.scope ?? 'test',
      replaced,
      needs: isFunction ? needsOf(`The fixture "${name}"`, given as AnyFunction) : [],
      setUp: isFunction ? adapt(name, given as never) : async () => ({ value: given }),
    });
  };
  const [first] = args;
  if (typeof first === 'string') add(first, args.at(-1), args.length > 2 ? (args[1] as FixtureOptions) : {}, returning);
  else
    for (const [name, entry] of Object.entries(first as object)) {
      const [given, options] = Array.isArray(entry) && isOptions(entry[1]) ? entry : [entry, {}];
      add(name, given, options, withUse);
    }
  if (currentFile('test.extend()').rules.suite.checksFixtures)
    for (const [name, fixture] of fixtures) {
      const fault = fixture !== base?.get(name) && faultOf(name, fixture, fixtures);
      if (fault) throw new TypeError(`The fixture "${name}" ${fault}.`);
    }
  return fixtures;
}
