import type { Context } from '../scope/context.ts';
import type { Scope } from '../scope/scope.ts';
import { describeSite, type Site } from '../scope/site.ts';
import { now } from '../time/timeline.ts';
import { ArgumentPattern } from './argument-pattern.ts';
import { type Cardinality, ONCE } from './cardinality.ts';
import type { FunctionState } from './mock-state.ts';
import type { Action } from './types.ts';
import type { TimeWindow } from './window.ts';

let declared = 0;

/** One `expectCall`: what it asks for and how far it has got. */
export class ExpectationState {
  /** Newer ones have higher numbers. */
  readonly number = declared++;
  readonly declaredAt = now();
  /** How many calls its function had had by then. */
  readonly callsBefore: number;
  readonly pattern = new ArgumentPattern();
  readonly onceActions: Action[] = [];
  repeatedAction: Action | undefined;
  cardinality: Cardinality = ONCE;
  retiresOnSaturation = false;
  window: TimeWindow | undefined;

  count = 0;
  lastCallAt = -Infinity;
  /** The expectation whose call retired it, which may be itself. */
  retiredBy: ExpectationState | undefined;
  /** It has been verified, and takes no more calls. */
  cleared = false;
  /** Its test has heard what is wrong with it, so verification need not say so again. */
  reported = false;

  // The rest is kept by order.ts.
  /** The direct ones, each with the name of the sequence that made it one. */
  prerequisites: Map<ExpectationState, string | undefined> | undefined;
  dependents: ExpectationState[] | undefined;
  /** How many direct prerequisites are not `done`. */
  blockers = 0;
  /** When its count last came within its bounds; -Infinity if that took no call. Undefined while it is outside. */
  satisfiedAt: number | undefined;
  /** When the last prerequisite, direct or indirect, became satisfied; -Infinity if none took a call. */
  readyAt = -Infinity;
  /** It and all its prerequisites are satisfied. */
  done = false;

  constructor(
    readonly target: FunctionState,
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

  get signature(): string {
    return `${this.target.name}(${this.pattern.describe()})`;
  }

  /** What it is and where it was declared. */
  get label(): string {
    return `${this.signature} at ${describeSite(this.site)}`;
  }
}
