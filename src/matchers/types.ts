import type { AsymmetricMatcher } from './equality/asymmetric.ts';

export type { Class } from '../print/class-registry.ts';
export type { AsymmetricMatcher };

declare const kind: unique symbol;
declare const narrowed: unique symbol;

/** A question about a value that can put itself, its negation and its answer into words. */
export interface Matcher<T = unknown> {
  readonly [kind]?: 'matcher';
  /** Builds no text. If looking at the value throws, the answer is false and `explain` says why. */
  matches(value: T): boolean;
  /** A phrase such as "is > 3" or, negated, "is not > 3". */
  describe(negated?: boolean): string;
  /** A clause to follow the printed value, such as "whose size is 2". Empty when the value speaks for itself. */
  explain(value: T): string;
}

/** A matcher that proves a type, so that `assertThat` narrows to it. */
export interface NarrowingMatcher<Proven> extends Matcher<unknown> {
  readonly [narrowed]: Proven;
}

/** A value of type `T`, or a matcher for one, with matchers allowed at any depth. */
export type Expected<T> = T | Matcher<T> | AsymmetricMatcher | ExpectedMember<T>;

/** An `Expected<T>` that takes `T` from its surroundings, because a matcher inside it would mislead inference. */
export type Operand<T> = NoInfer<Expected<T>> | FieldHints<NoInfer<NonNullable<T>>>;

/**
 * Once `T` is known this is `never`. It tells a matcher inside a literal, such as `{ price: not(0) }`, the type of its field while
 * `T` is still being inferred: TypeScript looks through a mapped type then, but not through a conditional one.
 */
type FieldHints<T> = { [Key in keyof T]: Operand<T[Key]> } & ([T] extends [unknown] ? never : unknown);

/** Distributes over a union, so `gt(0)` fits `number | undefined`. */
type ExpectedMember<T> = T extends null | undefined ? never : Matcher<T> | ExpectedParts<T>;

type Whole = string | number | bigint | boolean | symbol | Date | RegExp | ((...args: never[]) => unknown);

type ExpectedParts<T> = T extends Whole
  ? never
  : T extends readonly (infer Element)[]
    ? Element[] extends T
      ? readonly Expected<Element>[]
      : ExpectedFields<T>
    : T extends ReadonlyMap<infer Key, infer Value>
      ? ReadonlyMap<Expected<Key>, Expected<Value>>
      : T extends ReadonlySet<infer Member>
        ? ReadonlySet<Expected<Member>>
        : ExpectedFields<T>;

/** An `Expected` for each field of an object, or each item of a tuple such as an argument list. */
export type ExpectedFields<T> = { readonly [Key in keyof T]: Expected<T[Key]> };
