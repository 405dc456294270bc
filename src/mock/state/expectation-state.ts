import type { Context } from '../../scope/context.ts';
import { perFile } from '../../scope/context.ts';
import type { Scope } from '../../scope/scope.ts';
import { describeSite, type Site } from '../../scope/site.ts';
import { now } from '../../time/timeline.ts';
import { ArgumentPattern } from './argument-pattern.ts';
import type { CallLog, LoggedCall } from './call-log.ts';
import { type Cardinality, ONCE } from './cardinality.ts';
import type { Action } from './types.ts';
import type { TimeWindow } from './window.ts';

/** One call of a mock function, and the expectation that took it. */
export type Call = LoggedCall<ExpectationState>;

/** A mock function, as its expectations see it. */
export interface ExpectationTarget {
  readonly name: string;
  readonly calls: CallLog<ExpectationState>;
  /** It stands in for a real function, which a call that it refuses does not reach. */
  readonly isSpy: boolean;
  /** The test, suite or file that made its mock. */
  readonly home: Scope | undefined;
  /** Oldest first, like the candidates. */
  expectations: ExpectationState[];
  /** The expectations that are neither retired nor held back by a prerequisite: the only ones a call must try. */
  candidates: ExpectationState[];
  /** The scopes that have ended with expectations on it. */
  readonly verifiedIn: Scope[];
  /** Where the last of those expectations was declared. A late call that a timer makes has no other place. */
  lastVerifiedSite: Site | undefined;
}

const declared = perFile(() => ({ count: 0 }));

/** One `expectCall`: what it asks for and how far it has got. */
export class ExpectationState {
  /** Newer ones have higher numbers. */
  readonly number = declared().count++;
  readonly declaredAt = now();
  /** How many calls its function had had by then. */
  readonly callsBefore: number;
  readonly pattern = new ArgumentPattern();
  readonly onceActions: Action[] = [];
  repeatedAction: Action | undefined;
  cardinality: Cardinality = ONCE;
  retiresOnSaturation = false;
  window: TimeWindow | undefined;
  /** What `.until` names. */
  until: ExpectationState | undefined;

  count = 0;
  lastCallAt = -Infinity;
  /** The expectation whose call retired it, which may be itself. */
  retiredBy: ExpectationState | undefined;
  /** It has been verified, and takes no more calls. */
  cleared = false;
  /** Its test has heard what is wrong with it, so verification need not say so again. */
  reported = false;

  /** The expectations whose `.until` names it. */
  heartbeats: ExpectationState[] | undefined;
  /** Promises that its calls returned while no `.afterSettled` named it. One may yet do so. */
  unwatchedPromises: PromiseLike<unknown>[] | undefined;

  // The rest is kept by order.ts.
  /** The dependents that also wait for its calls to settle. */
  settleDependents: ExpectationState[] | undefined;
  /** How many of its calls have not settled. They are counted only once it has such dependents. */
  unsettled = 0;
  /** When that count last came to 0. */
  settledAt = -Infinity;
  /** The direct ones, each with the name of the sequence that made it one. */
  prerequisites: Map<ExpectationState, string | undefined> | undefined;
  dependents: ExpectationState[] | undefined;
  /** How many direct prerequisites are not `done`, plus how many have calls that must settle first. */
  blockers = 0;
  /** When its count last came within its bounds; -Infinity if that took no call. Undefined while it is outside. */
  satisfiedAt: number | undefined;
  /** When the last prerequisite, direct or indirect, became satisfied; -Infinity if none took a call. */
  readyAt = -Infinity;
  /** It and all its prerequisites are satisfied. */
  done = false;

  constructor(
    readonly target: ExpectationTarget,
    readonly site: Site,
    readonly scope: Scope,
    readonly context: Context,
  ) {
    this.callsBefore = target.calls.length;
  }

  get isSatisfied(): boolean {
    return this.satisfiedAt !== undefined;
  }

  get isSaturated(): boolean {
    return this.cardinality.isSaturatedBy(this.count);
  }

  /** The instant that its time window counts from. */
  get zero(): number {
    return this.readyAt > -Infinity ? this.readyAt : this.declaredAt;
  }

  /** The call that it asks for, with large arguments cut short. */
  get signature(): string {
    return `${this.target.name}(${this.pattern.describe({ briefly: true })})`;
  }

  /** What it is and where it was declared. */
  get label(): string {
    return `${this.signature} at ${describeSite(this.site)}`;
  }
}
