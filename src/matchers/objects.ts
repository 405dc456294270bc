import { types } from 'node:util';
import { enumerableKeys } from '../print/object-state.ts';
import { requireArgument, requireCallback, requireClass } from './arguments.ts';
import { BaseMatcher, type Describe, is, type Test, verb, type Why, wrongKind } from './base.ts';
import { joined } from './composite.ts';
import { nameOfFunction } from './custom.ts';
import { isInstance } from './kinds.ts';
import { isMatcher, toMatcher } from './matcher.ts';
import { testPart } from './parts.ts';
import { containsRegex } from './text.ts';
import type { Class, Expected, Matcher, NarrowingMatcher, Operand } from './types.ts';

type Fields = Record<PropertyKey, unknown>;

/** The keys of any member of a union; any key at all where the type is not known. */
type KeyOf<T> = unknown extends T
  ? PropertyKey
  : T extends unknown
    ? [keyof T] extends [never]
      ? OpenKey<T>
      : keyof T
    : never;
type OpenKey<T> = T extends null | undefined ? never : PropertyKey;
type FieldOf<T, Key> = unknown extends T
  ? T
  : T extends unknown
    ? Key extends keyof T
      ? T[Key]
      : [keyof T] extends [never]
        ? T extends null | undefined
          ? never
          : unknown
        : never
    : never;
type ResultOf<Member> = Member extends () => infer Result ? Result : Member;
type SomeFields<T> = unknown extends T ? object : { readonly [Key in KeyOf<T>]?: Expected<FieldOf<T, Key>> };

function has(value: unknown, name: PropertyKey, noun: string, why: Why | undefined): value is Fields {
  if (value === null || value === undefined) return wrongKind('an object', why);
  if (name in Object(value)) return true;
  why?.(`which has no ${noun}`);
  return false;
}

function fieldMatcher(name: PropertyKey, expected: unknown): BaseMatcher {
  const matcher = toMatcher(expected);
  const noun = `field \`${String(name)}\``;
  return new BaseMatcher(
    verb('has a', 'has no', () => `${noun} that ${matcher.describe()}`),
    (value, why) => has(value, name, noun, why) && testPart(matcher, value[name], `whose ${noun}`, why),
  );
}

/** An object whose field matches. The field must exist, and may be inherited or a getter. */
export function field<T, Key extends KeyOf<T>>(name: Key, expected: Operand<FieldOf<T, Key>>): Matcher<T> {
  return fieldMatcher(name, expected);
}

/** What `fields` gives. */
export class FieldsMatcher extends BaseMatcher {
  readonly #byName: ReadonlyMap<PropertyKey, BaseMatcher>;

  constructor(byName: ReadonlyMap<PropertyKey, BaseMatcher>, describe: Describe, test: Test) {
    super(describe, test);
    this.#byName = byName;
  }

  /** What it asks of each field. */
  get byName(): ReadonlyMap<PropertyKey, BaseMatcher> {
    return this.#byName;
  }
}

/** An object with these fields, whatever else it has. */
export function fields<T>(expected: NoInfer<SomeFields<T>>): Matcher<T> {
  const valid = typeof expected === 'object' && expected !== null && !isMatcher(expected);
  requireArgument(valid, 'fields', 'an object of expected fields', expected);
  const byName = new Map(enumerableKeys(expected).map((name) => [name, toMatcher((expected as Fields)[name])]));
  const matchers = [...byName].map(([name, matcher]) => fieldMatcher(name, matcher));
  const all = joined(matchers, true);
  return new FieldsMatcher(
    byName,
    matchers.length > 0 ? (negated) => all.describe(negated) : is(() => 'an object'),
    (value, why) => {
      if (Object(value) !== value) return wrongKind('an object', why);
      const failing = why ? matchers.filter((matcher) => !matcher.test(value)) : [];
      if (failing.length < 2) return all.test(value, why);
      // The reasons of an `anyOf` that fails are those of all its parts.
      return joined(failing, false).test(value, why);
    },
  );
}

/** Calls a method without arguments, or reads a getter, and matches the result. */
export function property<T, Key extends KeyOf<T>>(name: Key, expected: Operand<ResultOf<FieldOf<T, Key>>>): Matcher<T> {
  const matcher = toMatcher(expected);
  const noun = `property \`${String(name)}\``;
  return new BaseMatcher(
    verb('has a', 'has no', () => `${noun} that ${matcher.describe()}`),
    (value, why) => {
      if (!has(value, name, noun, why)) return false;
      const member = value[name];
      return testPart(matcher, typeof member === 'function' ? member.call(value) : member, `whose ${noun}`, why);
    },
  );
}

/** A value for which the result of `fn` matches. */
export function resultOf<T, Result>(fn: (value: T) => Result, expected: Operand<Result>): Matcher<T> {
  requireCallback('resultOf', fn);
  const matcher = toMatcher(expected);
  const noun = `result under \`${nameOfFunction(fn)}\``;
  return new BaseMatcher(
    verb('has a', 'has no', () => `${noun} that ${matcher.describe()}`),
    (value, why) => testPart(matcher, fn(value as T), `whose ${noun}`, why),
  );
}

/** An error of this class. Text must be the whole message; a RegExp may match a part of it. */
export function isError<T>(type: Class<T>, message?: Expected<string> | RegExp): NarrowingMatcher<T> {
  requireClass('isError', type);
  const matcher =
    message === undefined ? undefined : toMatcher(types.isRegExp(message) ? containsRegex(message) : message);
  return new BaseMatcher(
    is(() => `an instance of ${type.name}${matcher ? ` whose message ${matcher.describe()}` : ''}`),
    (value, why) => {
      if (!isInstance(value, type)) return wrongKind(`an instance of ${type.name}`, matcher && why);
      return !matcher || testPart(matcher, (value as Error).message, 'whose message', why);
    },
  ) as Matcher as NarrowingMatcher<T>;
}
