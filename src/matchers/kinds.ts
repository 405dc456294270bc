import { classNameOf } from '../print/object-state.ts';
import { opaqueLabel } from '../print/opaque.ts';
import { requireArgument, requireClass } from './arguments.ts';
import { holds } from './assertion-result.ts';
import { BaseMatcher, is, type Test } from './base.ts';
import { toMatcher } from './matcher.ts';
import type { Class, Matcher, NarrowingMatcher, Operand } from './types.ts';

interface TypesByName {
  string: string;
  number: number;
  bigint: bigint;
  boolean: boolean;
  symbol: symbol;
  undefined: undefined;
  object: object | null;
  function: (...args: never[]) => unknown;
}

const TYPE_NAMES = ['string', 'number', 'bigint', 'boolean', 'symbol', 'undefined', 'object', 'function'];

function narrowing<Proven>(describe: (negated: boolean) => string, test: Test): NarrowingMatcher<Proven> {
  return new BaseMatcher(describe, test) as Matcher as NarrowingMatcher<Proven>;
}

export function isInstance(value: unknown, type: Class): boolean {
  return value instanceof (type as unknown as new () => unknown);
}

/** An instance of the class. */
export function instanceOf<T>(type: Class<T>): NarrowingMatcher<T> {
  requireClass('instanceOf', type);
  return narrowing(
    is(() => `an instance of ${type.name}`),
    (value, why) => {
      const matched = isInstance(value, type);
      if (why && !matched && value instanceof Object && !opaqueLabel(value) && classNameOf(value) === type.name)
        why('which belongs to another class of the same name');
      return matched;
    },
  );
}

/** A value for which `typeof` gives this name. */
export function typeOf<Name extends keyof TypesByName>(name: Name): NarrowingMatcher<TypesByName[Name]> {
  requireArgument(TYPE_NAMES.includes(name), 'typeOf', `one of ${TYPE_NAMES.join(', ')}`, name);
  return narrowing(
    is(() => `of type ${name}`),
    (value, why) => {
      const type = typeof value;
      why?.(`whose type is ${type}`);
      return type === name;
    },
  );
}

/** Any truthy value. */
export function isTrue(): Matcher {
  return new BaseMatcher((negated) => (negated ? 'is false' : 'is true'), holds);
}

/** Any falsy value. */
export function isFalse(): Matcher {
  return new BaseMatcher(
    (negated) => (negated ? 'is true' : 'is false'),
    (value) => !holds(value),
  );
}

/** The value `null`. */
export function isNull(): NarrowingMatcher<null> {
  return narrowing(
    is(() => 'null'),
    (value) => value === null,
  );
}

/** The value `undefined`. */
export function isUndefined(): NarrowingMatcher<undefined> {
  return narrowing(
    is(() => 'undefined'),
    (value) => value === undefined,
  );
}

/** Neither `null` nor `undefined`. */
export function notNull(): NarrowingMatcher<NonNullable<unknown>> {
  return narrowing(
    (negated) => (negated ? 'is null or undefined' : 'is neither null nor undefined'),
    (value) => value !== null && value !== undefined,
  );
}

/** Present, and matching. */
export function optional<T>(expected: Operand<Exclude<T, null | undefined>>): Matcher<T> {
  const matcher = toMatcher(expected);
  return new BaseMatcher(
    (negated) => `${negated ? 'is absent or' : 'is present and'} ${matcher.describe(negated)}`,
    (value, why) => {
      if (value !== null && value !== undefined) return matcher.test(value, why);
      why?.('which is absent');
      return false;
    },
  );
}
