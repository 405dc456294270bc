import type { RetryOptions } from '../../../config.ts';
import type { ExploreOptions } from '../../../suite/tree.ts';
import type { TestContext } from './context.ts';
import type { FixtureOptions } from './fixture-definitions.ts';

type Name = string | { readonly name: string };

/** Jest's callback: with an argument it fails the test. */
export interface DoneCallback {
  (error?: unknown): void;
  fail(error?: unknown): void;
}

export interface TestOptions {
  /** Milliseconds that the test may take. */
  timeout?: number;
  /** How many more times it is tried if it fails. */
  retry?: number | RetryOptions;
  /** How many more times the test must pass. */
  repeats?: number;
  /** Runs a suite's tests in a random order. */
  shuffle?: boolean;
  /** Each brings the options that the configuration gives it. */
  tags?: string | readonly string[];
  /** It does not run. */
  skip?: boolean;
  /** Only tests so marked run in this file. */
  only?: boolean;
  /** It is yet to be written. */
  todo?: boolean;
  /** It passes only if its body fails. */
  fails?: boolean;
  /** Runs the test again for each order in which its mocks can answer. */
  explore?: boolean | ExploreOptions;
  /** It runs beside its concurrent neighbours. */
  concurrent?: boolean;
  /** It runs alone, even in a concurrent suite. */
  sequential?: boolean;
  /** Data that the test finds in `task.meta`. */
  meta?: Record<string, unknown>;
}

/** A body gets the context or `done`, whichever it uses. */
export type TestFunction<Extra = object> = (context: TestContext & Extra & DoneCallback) => unknown;
export type SuiteHook<Given = unknown> = (body: (done: DoneCallback & Given) => unknown, timeout?: number) => void;
export type AroundAllHook<Given = object> = (
  body: (runSuite: () => Promise<void>, fixtures: Given) => unknown,
  timeout?: number,
) => void;
export type AroundEachHook<Given = object> = AroundAllHook<TestContext & Given>;
export type EachHook<Given = object> = <Extra = object>(body: TestFunction<Given & Extra>, timeout?: number) => void;

interface Declare<Args extends readonly unknown[]> {
  (name: Name, body?: (...args: Args) => unknown, options?: number | TestOptions): void;
  (name: Name, options: TestOptions, body?: (...args: Args) => unknown): void;
}

/** The cells of a tagged template have no types that could be checked. */
type TemplateRow = Record<string, never>;

interface Each {
  <Row extends readonly unknown[] | []>(rows: readonly Row[]): Declare<Row>;
  <Row>(rows: readonly Row[]): Declare<[Row, DoneCallback]>;
  <Row = TemplateRow>(heading: TemplateStringsArray, ...cells: unknown[]): Declare<[Row]>;
}

interface For<Rest extends unknown[]> {
  <Row>(rows: readonly Row[]): Declare<[Row, ...Rest]>;
  <Row = TemplateRow>(heading: TemplateStringsArray, ...cells: unknown[]): Declare<[Row, ...Rest]>;
}

interface Modifiers {
  readonly skip: this;
  readonly only: this;
  readonly todo: this;
  readonly concurrent: this;
  readonly sequential: this;
  skipIf(condition: unknown): this;
  runIf(condition: unknown): this;
  readonly each: Each;
}

export interface SuiteAPI extends Modifiers, Declare<[test: TestAPI]> {
  readonly shuffle: this;
  readonly for: For<[]>;
}

type FixtureFunction<Value, Context> = (context: Context, use: (value: Value) => Promise<void>) => unknown;
type Fixture<Value, Context> = FixtureFunction<Value, Context> | Exclude<Value, (...args: never[]) => unknown>;
type Builder<Value, Context> = (context: Context, tools: { onCleanup(work: () => unknown): void }) => Value;

export type Fixtures<Added, Given = object> = {
  [Key in keyof Added]:
    | Fixture<Added[Key], TestContext & Given & Added>
    | [Fixture<Added[Key], TestContext & Given & Added>, FixtureOptions];
};

export interface TestAPI<Given = object> extends Modifiers {
  <Extra = object>(name: Name, body?: TestFunction<Given & Extra>, options?: number | TestOptions): void;
  <Extra = object>(name: Name, options: TestOptions, body?: TestFunction<Given & Extra>): void;
  readonly fails: this;
  readonly failing: this;
  readonly for: For<[TestContext & Given]>;
  extend<Added extends object>(fixtures: Fixtures<Added, Given>): TestAPI<Given & Added>;
  extend<Key extends string, Value>(
    name: Key,
    ...rest: [...options: [] | [FixtureOptions], build: Builder<Value, TestContext & Given>]
  ): TestAPI<Given & Record<Key, Awaited<Value>>>;
  extend<Key extends string, Value>(name: Key, value: Value): TestAPI<Given & Record<Key, Value>>;
  /** Replaces fixtures for the tests of the enclosing `describe`. */
  override(fixtures: Partial<Fixtures<Given>>): this;
  override<Key extends keyof Given>(name: Key, value: Given[Key] | Builder<unknown, TestContext & Given>): this;
  scoped(fixtures: Partial<Fixtures<Given>>): this;
  readonly describe: SuiteAPI;
  readonly aroundAll: AroundAllHook<Given>;
  readonly aroundEach: AroundEachHook<Given>;
  readonly beforeAll: SuiteHook<Given>;
  readonly afterAll: SuiteHook<Given>;
  readonly beforeEach: EachHook<Given>;
  readonly afterEach: EachHook<Given>;
}
