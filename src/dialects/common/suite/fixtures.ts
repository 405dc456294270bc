import type { Scope } from '../../../scope/scope.ts';
import type { AnyFunction } from '../../../scope/site.ts';
import { nodeOf, perAttempt } from '../attempt.ts';
import { currentFile } from '../file.ts';
import { perFile } from '../kernel.ts';
import type { CompatOptions } from '../options.ts';
import { refuse } from '../unsupported.ts';
import { afterTest, contextOf } from './context.ts';
import { destructuredNames } from './parameters.ts';

type Values = Record<string, unknown>;
type TearDown = () => unknown;
type SetUp = (context: Values, onTearDown: (work: TearDown) => void) => Promise<{ value: unknown }>;

export interface FixtureOptions {
  /** Set it up for every test, whether or not the test names it. */
  auto?: boolean;
  /** Files share nothing, so 'worker' means 'file'. */
  scope?: 'test' | 'file' | 'worker';
}

interface Fixture extends FixtureOptions {
  readonly needs: readonly string[];
  readonly setUp: SetUp;
  /** The fixture of the same name that this one replaces, and may build on. */
  readonly replaced?: Fixture | undefined;
}

export type Fixtures = ReadonlyMap<string, Fixture>;

export interface OptionsWithFixtures extends CompatOptions {
  fixtures?: Fixtures;
}

function needsOf(what: string, fn: AnyFunction, position = 0): string[] {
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

function isOptions(value: unknown): value is FixtureOptions {
  return typeof value === 'object' && value !== null && ['auto', 'scope', 'injected'].some((key) => key in value);
}

/** Reads the arguments of `test.extend`: an object of fixtures, or one fixture's name, options and value. */
export function extendFixtures(base: Fixtures | undefined, args: readonly unknown[]): Fixtures {
  const fixtures = new Map(base);
  const add = (name: string, given: unknown, options: FixtureOptions, adapt: (fn: never) => SetUp): void => {
    if (Reflect.get(options, 'injected')) refuse('An injected fixture', 'Read the value with provided().');
    const isFunction = typeof given === 'function';
    const replaced = fixtures.get(name);
    fixtures.set(name, {
      ...replaced,
      ...options,
      replaced,
      needs: isFunction ? needsOf(`The fixture "${name}"`, given as AnyFunction) : [],
      setUp: isFunction ? adapt(given as never) : async () => ({ value: given }),
    });
  };
  const [first] = args;
  if (typeof first === 'string') {
    const returning =
      (fn: (context: Values, tools: object) => unknown): SetUp =>
      async (context, onCleanup) => ({ value: await fn(context, { onCleanup }) });
    add(first, args.at(-1), args.length > 2 ? (args[1] as FixtureOptions) : {}, returning);
  } else
    for (const [name, entry] of Object.entries(first as object)) {
      const [given, options] = Array.isArray(entry) && isOptions(entry[1]) ? entry : [entry, {}];
      add(name, given, options, (fn) => withUse(name, fn));
    }
  return fixtures;
}

type Made = Map<Fixture, Promise<{ value: unknown }>>;

const madeForTest = perAttempt((): Made => new Map());
const madeForFile = perFile((): Made => new Map());

function afterFile(body: TearDown): void {
  const { afterAll } = currentFile('A fixture').collector.root.hooks;
  afterAll.splice(afterAll.length - fileTearDowns().count++, 0, { body, site: {}, timeout: undefined });
}

const fileTearDowns = perFile(() => ({ count: 0 }));

/** The test's own fixtures, with what `test.override` has replaced in the suites around it. */
function fixturesOf(scope: Scope): Fixtures | undefined {
  const node = nodeOf(scope);
  const own = (node.options as OptionsWithFixtures).fixtures;
  const overrides = node.suite.lineage.flatMap(({ options }) => [...((options as OptionsWithFixtures).fixtures ?? [])]);
  return own && new Map([...own, ...overrides.filter(([name]) => own.has(name))]);
}

/** Puts the fixtures that `fn` destructures on the test's context, with those that they need and the automatic ones. */
export async function setUpFixtures(scope: Scope, fn: AnyFunction, position: number): Promise<void> {
  const fixtures = fixturesOf(scope);
  if (!fixtures) return;
  const context = contextOf(scope) as unknown as Values;
  const provide = async (name: string, fixture: Fixture | undefined, waiting: readonly Fixture[]): Promise<void> => {
    if (!fixture) return;
    if (waiting.includes(fixture)) throw new Error(`The fixture "${name}" depends on itself through others.`);
    const isShared = fixture.scope === 'file' || fixture.scope === 'worker';
    const made = isShared ? madeForFile() : madeForTest(scope);
    for (const need of made.has(fixture) ? [] : fixture.needs)
      await provide(need, need === name ? fixture.replaced : fixtures.get(need), [...waiting, fixture]);
    if (!made.has(fixture))
      made.set(fixture, fixture.setUp(context, isShared ? afterFile : (work) => afterTest(scope, 'fixture', work)));
    const { value } = await (made.get(fixture) as Promise<{ value: unknown }>);
    Object.defineProperty(context, name, { value, writable: true, enumerable: true, configurable: true });
  };
  const named = destructuredNames(fn, position) ?? [];
  for (const [name, fixture] of fixtures) if (fixture.auto || named.includes(name)) await provide(name, fixture, []);
}

/** Whether any test of this file has fixtures. The others are spared the search for them. */
export const fixtureUse = perFile(() => ({ any: false }));

export function checkFixtureParameter(name: string, body: AnyFunction, position: number): void {
  needsOf(`The test "${name}"`, body, position);
}
