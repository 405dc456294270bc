import type { Expected, ExpectedFields } from '../../matchers/matcher.ts';
import type { Cardinality } from './cardinality.ts';

export type AnyFunction = (...args: never) => unknown;

export type AnyConstructor = abstract new (...args: never) => unknown;

/** What a mock function can stand in for. */
export type Mockable = CallableFunction | NewableFunction;

/** What a call does: any function of its arguments. */
export type Action<Args extends unknown[] = unknown[], Result = unknown> = (...args: Args) => Result;

/** The overloads of a function, in order, or the signature of a constructor. */
export type Signatures<F> = F extends AnyFunction
  ? Overloads<F>
  : F extends abstract new (
        ...args: infer Args
      ) => infer Instance
    ? [[Args, Instance]]
    : never;

/**
 * TypeScript has no direct way to list overloads, so the last ten count. `AnyFunction` lets the check pass for a generic
 * method whose result depends on its argument, which is not assignable to the signature that is inferred from it.
 */
type Overloads<F> = F extends
  | AnyFunction
  | {
      (...args: infer A0): infer R0;
      (...args: infer A1): infer R1;
      (...args: infer A2): infer R2;
      (...args: infer A3): infer R3;
      (...args: infer A4): infer R4;
      (...args: infer A5): infer R5;
      (...args: infer A6): infer R6;
      (...args: infer A7): infer R7;
      (...args: infer A8): infer R8;
      (...args: infer A9): infer R9;
    }
  ? Distinct<[[A0, R0], [A1, R1], [A2, R2], [A3, R3], [A4, R4], [A5, R5], [A6, R6], [A7, R7], [A8, R8], [A9, R9]]>
  : never;

/** An argument list and a result. */
export type Signature = [args: unknown[], result: unknown];

/** Where a function has fewer than ten overloads, the compiler repeats the first. */
type Distinct<List extends Signature[]> = List extends [infer First, ...infer Rest extends Signature[]]
  ? [First, Rest[0]] extends [Rest[0], First]
    ? Distinct<Rest>
    : List
  : List;

/** `.with`, overloaded as the function is, so that the matchers choose the overload that the actions must fit. */
type With<List extends Signature[], Kind extends keyof Builders<[]>> = List extends [
  infer First extends Signature,
  ...infer Rest extends Signature[],
]
  ? ((...matchers: ExpectedFields<First[0]>) => Builders<[First]>[Kind]) & With<Rest, Kind>
  : unknown;

interface Builders<List extends Signature[]> {
  expectation: Expectation<List>;
  default: DefaultClause<List>;
}

export type ArgumentsOf<List extends Signature[]> = List[number][0];

/** What an action may give. Where a client's promise has further members, a plain promise of the same value will do. */
type Answer<Result> = Result | PlainPromise<Result>;
type PlainPromise<Result> = Result extends PromiseLike<unknown> ? Promise<Awaited<Result>> : never;

/** Until `.with` has chosen an overload, an action may be written for any of them. A method's looser check allows that. */
export type ActionFor<List extends Signature[]> = List extends [infer Only extends Signature]
  ? Action<Only[0], Answer<Only[1]>>
  : { action(...args: List[number][0]): Answer<List[number][1]> }['action'];

export interface Sequence {
  readonly name: string | undefined;
}

/** An expectation of any function, as `.after` takes it. */
export interface AnyExpectation {
  /** Resolves to true at the call that satisfies it, or to false at its deadline or if a call broke its timing. */
  satisfied(): Promise<boolean>;
}

export interface Gaps {
  /** The least milliseconds between two calls. */
  min?: number;
  /** The most milliseconds between two calls. */
  max?: number;
}

/** What `expectCall` gives. The clauses may come in any order, except that `willRepeatedly` follows `willOnce`. */
export interface Expectation<List extends Signature[] = [Signature]> extends AnyExpectation {
  /** One value or matcher for each argument. Without it, any arguments match. */
  readonly with: With<List, 'expectation'>;
  /** One matcher for the whole argument list. */
  withArgs(matcher: Expected<ArgumentsOf<List>>): this;
  /** How many calls are expected. */
  times(count: number | Cardinality): this;
  /** Joins the sequences, whose expectations must be met in order. */
  inSequence(...sequences: Sequence[]): this;
  /** The call must come after those have been satisfied. */
  after(...expectations: (AnyExpectation | readonly AnyExpectation[])[]): this;
  /** Like `after`, and the promises that their calls returned must have settled too, either way. */
  afterSettled(...expectations: (AnyExpectation | readonly AnyExpectation[])[]): this;
  /** What the next call does. */
  willOnce(action: ActionFor<List>): this;
  /** What every call does once the `willOnce` actions are used up. */
  willRepeatedly(action: ActionFor<List>): this;
  /** Once it has had all its calls, it leaves further ones to older expectations. */
  retiresOnSaturation(): this;
  /** The calls that it needs must have come this many milliseconds after its zero. */
  within(ms: number): this;
  /** A call sooner than this many milliseconds after its zero fails. */
  notBefore(ms: number): this;
  /** Bounds each gap between its calls. The first gap counts from its zero. */
  every(gaps: Gaps): this;
  /** With `every({ max })`: silence past `max` fails until that expectation is satisfied, however many calls have come. */
  until(expectation: AnyExpectation): this;
}

/** What `onCall` gives. */
export interface DefaultClause<List extends Signature[] = [Signature]> {
  /** Only for calls whose arguments match. */
  readonly with: With<List, 'default'>;
  /** Only for calls whose whole list of arguments matches. */
  withArgs(matcher: Expected<ArgumentsOf<List>>): this;
  /** What such a call does if no expectation gives it an action. */
  willByDefault(action: ActionFor<List>): void;
}
