import { printValue } from '../../print/print-value.ts';

/** How many calls an expectation wants. */
export class Cardinality {
  readonly #describe: () => string;

  constructor(
    describe: () => string,
    readonly isSatisfiedBy: (count: number) => boolean,
    /** Whether one more call would be too many. */
    readonly isSaturatedBy: (count: number) => boolean,
  ) {
    this.#describe = describe;
  }

  /** A phrase that follows "called", such as "at least twice". */
  describe(): string {
    return this.#describe();
  }
}

export function timesText(count: number): string {
  return ['never', 'once', 'twice'][count] ?? `${count} times`;
}

function describeBounds(min: number, max: number): string {
  if (min === max) return timesText(min);
  if (max === Infinity) return min === 0 ? 'any number of times' : `at least ${timesText(min)}`;
  return min === 0 ? `at most ${timesText(max)}` : `between ${min} and ${max} times`;
}

function bounds(min: number, max: number): Cardinality {
  return new Cardinality(
    () => describeBounds(min, max),
    (count) => count >= min && count <= max,
    (count) => count >= max,
  );
}

export function checkCount(caller: string, count: number): number {
  if (Number.isInteger(count) && count >= 0) return count;
  const Kind = typeof count === 'number' ? RangeError : TypeError;
  const problem = typeof count === 'number' && count < 0 ? `the negative count ${count}` : printValue(count);
  throw new Kind(`${caller} needs a whole number of calls, 0 or more, not ${problem}.`);
}

export const ONCE: Cardinality = bounds(1, 1);

/** Any number of calls, or none. */
export function anyNumber(): Cardinality {
  return bounds(0, Infinity);
}

/** Just this many calls. */
export function exactly(count: number): Cardinality {
  return count === 1 ? ONCE : bounds(checkCount('exactly()', count), count);
}

/** This many calls, or more. */
export function atLeast(count: number): Cardinality {
  return bounds(checkCount('atLeast()', count), Infinity);
}

/** This many calls, or fewer. */
export function atMost(count: number): Cardinality {
  return bounds(0, checkCount('atMost()', count));
}

/** From `min` to `max` calls, both included. */
export function between(min: number, max: number): Cardinality {
  checkCount('between()', min);
  if (max !== Infinity) checkCount('between()', max);
  if (min > max)
    throw new RangeError(`between(${min}, ${max}) can never hold: the lower bound is above the upper one.`);
  return bounds(min, max);
}

/** A cardinality of your own. `description` follows "called"; without `isSaturatedBy`, no call is an excess one. */
export function defineCardinality(
  description: string,
  isSatisfiedBy: (count: number) => boolean,
  isSaturatedBy: (count: number) => boolean = () => false,
): Cardinality {
  if (typeof description !== 'string' || typeof isSatisfiedBy !== 'function' || typeof isSaturatedBy !== 'function')
    throw new TypeError("defineCardinality() needs a description and a test, as in ('twice', (count) => count === 2).");
  return new Cardinality(
    () => description,
    (count) => Boolean(isSatisfiedBy(count)),
    (count) => Boolean(isSaturatedBy(count)),
  );
}
