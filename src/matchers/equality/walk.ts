import { opaqueLabel } from '../../print/opaque.ts';
import { actsAsMatcher, applyMatcher } from './asymmetric.ts';
import { compareObjects } from './compare-objects.ts';
import type { Comparison, Difference, Parts, Step, Walker } from './comparison.ts';
import { Undecidable } from './undecidable.ts';

/** Only getters that make new objects without end get this far. */
const DEEPEST = 200_000;

export interface LocatedDifference {
  path: Step[];
  difference: Difference;
}

interface Frame {
  comparison: Comparison;
  actual: object;
  expected: object;
  step: Step | undefined;
  /** The length of the assumption log when the frame began. */
  mark: number;
}

function isComparable(value: unknown): value is object {
  return typeof value === 'object' && value !== null && opaqueLabel(value) === undefined;
}

/** Compares two values of any depth, with cycles, on a stack of its own. */
export class Walk implements Walker {
  readonly findings: LocatedDifference[] = [];
  matchersMet = 0;
  readonly #frames: Frame[] = [];
  /** Pairs that are being compared or were found equal. Meeting one again adds nothing, which ends cycles. */
  readonly #assumed = new Map<object, Set<object>>();
  readonly #assumptionLog: [partners: Set<object>, expected: object][] = [];
  #trials = 0;

  /** `wanted` is how many differences to collect. `onUnequal` hears of each pair of objects that holds one. */
  constructor(
    private readonly wanted = 0,
    private readonly onUnequal?: (actual: object, expected: object) => void,
  ) {}

  get thorough(): boolean {
    return this.#trials === 0 && this.findings.length < this.wanted;
  }

  differ(difference: Difference, step?: Step): false {
    if (!this.thorough) return false;
    const steps = [...this.#frames.map((frame) => frame.step), step];
    this.findings.push({ path: steps.filter((each) => each !== undefined), difference });
    return false;
  }

  equals(actual: unknown, expected: unknown): boolean {
    const base = this.#frames.length;
    let equal = this.#enter({ actual, expected });
    while (this.#frames.length > base) {
      const next = (this.#frames.at(-1) as Frame).comparison.next(equal);
      equal = next.done ? this.#leave(next.value) : this.#enter(next.value);
    }
    return equal;
  }

  #isTrial(step: Step | undefined): boolean {
    return step === undefined && this.#frames.length > 0;
  }

  /** Gives the verdict, or pushes a frame that will. */
  #enter({ actual, expected, step }: Parts): boolean {
    if (Object.is(actual, expected)) return true;
    if (actsAsMatcher(expected)) {
      if (applyMatcher(expected, actual, this)) return true;
    } else if (isComparable(actual) && isComparable(expected)) {
      const mark = this.#assumptionLog.length;
      if (!this.#assume(actual, expected)) return true;
      if (this.#frames.length >= DEEPEST) throw new Undecidable(`it is nested more than ${DEEPEST} deep`);
      if (this.#isTrial(step)) this.#trials++;
      this.#frames.push({ comparison: compareObjects(actual, expected, this), actual, expected, step, mark });
      return true;
    }
    return !this.#isTrial(step) && this.differ({ kind: 'value', actual, expected }, step);
  }

  #leave(equal: boolean): boolean {
    const { actual, expected, step, mark } = this.#frames.pop() as Frame;
    if (!equal) this.onUnequal?.(actual, expected);
    if (!this.#isTrial(step)) return equal;
    this.#trials--;
    // What was found equal during a failed trial may have rested on the trial's own pair.
    if (!equal) for (const [partners, partner] of this.#assumptionLog.splice(mark)) partners.delete(partner);
    return equal;
  }

  /** Returns false if the pair was assumed already. */
  #assume(actual: object, expected: object): boolean {
    const partners = this.#assumed.get(actual) ?? new Set();
    if (partners.has(expected)) return false;
    this.#assumed.set(actual, partners.add(expected));
    if (this.#frames.length > 0) this.#assumptionLog.push([partners, expected]);
    return true;
  }
}
