import { checkDuration, formatDuration, TIME_EPSILON } from '../../time/duration.ts';
import type { Gaps } from './types.ts';

/** A bound that a call broke, or that passed with no call. */
export interface TimeBound {
  readonly kind: 'early' | 'late';
  /** The instant of the bound. */
  readonly bound: number;
  /** The clause that set it, as the user wrote it. */
  readonly clause: string;
}

/** How far an expectation has got, which is what its bounds count from. */
export interface Progress {
  readonly zero: number;
  readonly count: number;
  readonly lastCallAt: number;
  readonly isSatisfied: boolean;
  readonly cleared: boolean;
}

/** The time clauses of one expectation. They are judged by the instants of calls, never by a timer's turn. */
export class TimeWindow {
  within: number | undefined;
  notBefore: number | undefined;
  gaps: Gaps | undefined;
  /** A bound has been broken. */
  breached = false;
  /** A deadline passed while calls were still owed. */
  missed = false;
  /** The expectation that ends the heartbeat. */
  end: Progress | undefined;
  /** A call has satisfied `end`. An excess call after that does not start the heartbeat again. */
  hasEnded = false;
  /** The bound of the last silence that was reported. */
  reportedSilence: number | undefined;

  constructor(readonly expectation: Progress) {}

  setBound(clause: 'within' | 'notBefore', ms: number): void {
    checkDuration(`.${clause}()`, ms);
    if (this[clause] !== undefined) throw new Error(`.${clause}() may be given only once.`);
    this[clause] = ms;
    const { notBefore = 0, within = Infinity } = this;
    if (notBefore > within)
      throw new RangeError(`.notBefore(${notBefore}) with .within(${within}) leaves no time for a call.`);
  }

  setGaps(gaps: Gaps): void {
    if (this.gaps) throw new Error('.every() may be given only once.');
    if (gaps?.min === undefined && gaps?.max === undefined)
      throw new TypeError('.every() needs { min }, { max } or both, in milliseconds.');
    const { min = 0, max = Infinity } = gaps;
    checkDuration('.every({ min })', min);
    checkDuration('.every({ max })', max);
    if (min > max) throw new RangeError(`.every({ min: ${min}, max: ${max} }) can never hold: min is above max.`);
    this.gaps = { min: gaps.min, max: gaps.max };
  }

  /** Whether `.until` still asks for calls. */
  get isHeartbeatDue(): boolean {
    return this.end !== undefined && !this.hasEnded && !this.end.isSatisfied && !this.end.cleared;
  }

  /** The last instant at which a further call could be a forbidden one of this window; -Infinity if there is none. */
  get lastInstant(): number {
    const { zero } = this.expectation;
    const closes = this.within !== undefined && this.within < Infinity ? zero + this.within : -Infinity;
    // A call at the opening itself is allowed, so this stays clear of it by more than any comparison forgives.
    const opens = this.opening.bound - 3 * TIME_EPSILON;
    return Math.max(closes, opens < Infinity ? opens : -Infinity);
  }

  /** The soonest that the next call may come. */
  get opening(): TimeBound {
    const fromZero = this.expectation.zero + (this.notBefore ?? 0);
    const fromLast = this.#gapStart + (this.gaps?.min ?? 0);
    return fromZero >= fromLast
      ? { kind: 'early', bound: fromZero, clause: `.notBefore(${this.notBefore})` }
      : { kind: 'early', bound: fromLast, clause: `.every({ min: ${this.gaps?.min} })` };
  }

  /** The latest that the next call may come; Infinity if there is no bound. */
  get closing(): TimeBound {
    const { zero, isSatisfied } = this.expectation;
    const fromZero = isSatisfied ? Infinity : zero + (this.within ?? Infinity);
    const isOver = isSatisfied && this.end !== undefined && !this.isHeartbeatDue;
    const fromLast = isOver ? Infinity : this.#gapStart + (this.gaps?.max ?? Infinity);
    return fromZero <= fromLast
      ? { kind: 'late', bound: fromZero, clause: `.within(${this.within})` }
      : { kind: 'late', bound: fromLast, clause: `.every({ max: ${this.gaps?.max} })` };
  }

  /** What is wrong with the next call if it comes at this instant. One missed deadline is reported only once. */
  judge(at: number): TimeBound | undefined {
    const { opening, closing } = this;
    if (at < opening.bound - TIME_EPSILON) return opening;
    const alreadyTold = (this.missed && !this.expectation.isSatisfied) || this.reportedSilence === closing.bound;
    return at > closing.bound + TIME_EPSILON && !alreadyTold ? closing : undefined;
  }

  /** Such as "not before 1,400 ms, within 1,600 ms". */
  describe(): string {
    const bounds: [string, number | undefined, string?][] = [
      ['not before', this.notBefore],
      ['within', this.within],
      ['at least', this.gaps?.min, ' apart'],
      ['at most', this.gaps?.max, ' apart'],
    ];
    return bounds
      .flatMap(([before, ms, after = '']) => (ms === undefined ? [] : [`${before} ${formatDuration(ms)}${after}`]))
      .join(', ');
  }

  get #gapStart(): number {
    return this.expectation.count > 0 ? this.expectation.lastCallAt : this.expectation.zero;
  }
}
