// Decides which run of a test comes next, and what the runs so far prove. Its state is plain data, because many of
// those runs need a fresh load of the file.
import type { TestStatus } from '../events.ts';
import type { Schedule } from '../order-token.ts';
import { advance, type Candidate, type Choice, fits, type Search, startSearch } from './search.ts';

/** What one run has shown. */
export interface Evidence {
  readonly status: TestStatus;
  readonly duration: number;
  readonly choices: readonly Choice[];
  /** A digest of the arguments that no order can have changed. */
  readonly opening: number;
  readonly hasHeld: boolean;
  /** Answers waited for the test's immediates. */
  readonly hasWaited: boolean;
  /** It failed before it had made a choice, or with an answer that had had no chance to come. */
  readonly isHasty: boolean;
  /** Nothing had run in its load of the file. */
  readonly isOnFreshLoad: boolean;
  /** Its load of the file has seen runs that would not have happened without exploring. */
  readonly isOnUsedLoad: boolean;
}

/**
 * `baseline` runs a test whose first run failed as if nothing were explored, after the tests before it. `confirm` runs
 * a failing order again, and `control` shows that the test passes without that order.
 */
type Stage = 'search' | 'baseline' | 'confirm' | 'control';

/** Why a test passes although its search was given up. */
export type Doubt = 'callsDiffer' | 'unsteady' | 'needsOthers' | 'hasty';

export type Verdict =
  /** As the latest run ended. */
  { readonly kind: 'plain' } | { readonly kind: 'passed'; readonly doubt?: Doubt } | { readonly kind: 'race' };

export interface Inquiry {
  /** Who wants its orders explored: the test, the run as a whole, or nobody. */
  readonly askedBy: 'test' | 'run' | undefined;
  readonly isRetry: boolean;
  search: Search;
  stage: Stage;
  isEager: boolean;
  needsFreshLoad: boolean;
  /** The test leaves state behind, so each order gets a load of its own. */
  leavesState: boolean;
  hasRestarted: boolean;
  /** It has passed after the tests before it. */
  hasBaseline: boolean;
  hadChoice: boolean;
  /** That of the first order. */
  opening: number | undefined;
  argumentsVary: boolean;
  /** Its first run failed, and nothing so far explains that. */
  hasUnexplainedFailure: boolean;
  /** The failing run that is being confirmed, how often it has been, and how long that took. */
  suspect: { readonly evidence: Evidence; rounds: number; duration: number } | undefined;
}

/** A test that fails at random gets through a round one time in four, at most. */
const ROUNDS = 5;
const ROUNDS_IF_ARGUMENTS_VARY = 10;
/** A failure that takes a time-out to show is confirmed fewer times. */
const LONGEST_CONFIRMATION = 3000;

export function startInquiry(askedBy: Inquiry['askedBy'], limit: number, isRetry: boolean): Inquiry {
  return {
    askedBy,
    isRetry,
    search: startSearch(limit),
    stage: 'search',
    opening: undefined,
    suspect: undefined,
    isEager: false,
    needsFreshLoad: false,
    leavesState: false,
    hasRestarted: false,
    hasBaseline: false,
    hadChoice: false,
    argumentsVary: false,
    hasUnexplainedFailure: false,
  };
}

/** How the next run is to release its answers. Undefined if it is to hold none. */
export function nextSchedule({ askedBy, stage, search, isEager }: Inquiry): Schedule | undefined {
  if (!askedBy || (stage === 'baseline' && askedBy === 'run')) return undefined;
  if (stage === 'control') return search.count === 0 ? undefined : { order: [], isEager };
  return { order: (search.next as Candidate).order, isEager };
}

/** Takes in the run that `nextSchedule` named. Undefined if another must follow. */
export function weigh(inquiry: Inquiry, run: Evidence): Verdict | undefined {
  if (run.choices.length > 0) inquiry.hadChoice = true;
  if (inquiry.suspect) inquiry.suspect.duration += run.duration;
  return STAGES[inquiry.stage](inquiry, run);
}

const giveUp = (doubt: Doubt): Verdict => ({ kind: 'passed', doubt });

function onFreshLoad(inquiry: Inquiry, stage: Stage): undefined {
  inquiry.stage = stage;
  inquiry.needsFreshLoad = true;
  return undefined;
}

function nextOrder(inquiry: Inquiry, run: Evidence): Verdict | undefined {
  const { search } = inquiry;
  advance(search, run.choices);
  inquiry.stage = 'search';
  inquiry.needsFreshLoad = inquiry.leavesState;
  inquiry.suspect = undefined;
  if (search.next && search.count < search.limit) return undefined;
  return inquiry.hasUnexplainedFailure ? giveUp('unsteady') : { kind: 'passed' };
}

/** The run met other choices than its order was made for. */
function diverged(inquiry: Inquiry, run: Evidence): Verdict | undefined {
  inquiry.leavesState = true;
  inquiry.suspect = undefined;
  if (run.isOnFreshLoad) {
    if (inquiry.hasRestarted) return giveUp('callsDiffer');
    // The first order ran after other tests, whose traces may have been the difference.
    Object.assign(inquiry, { hasRestarted: true, search: startSearch(inquiry.search.limit), opening: undefined });
  }
  return onFreshLoad(inquiry, 'search');
}

function suspect(inquiry: Inquiry, evidence: Evidence): undefined {
  inquiry.suspect = { evidence, rounds: 0, duration: 0 };
  return onFreshLoad(inquiry, evidence.isOnFreshLoad ? 'control' : 'confirm');
}

function firstOrderFailed(inquiry: Inquiry, run: Evidence): Verdict | undefined {
  if (!inquiry.hasBaseline && (inquiry.isRetry || (!run.hasHeld && !run.isOnUsedLoad))) return { kind: 'plain' };
  if (run.hasWaited) {
    // It may await an immediate to let the answers arrive.
    inquiry.isEager = true;
    return onFreshLoad(inquiry, inquiry.hasBaseline || inquiry.askedBy === 'run' ? 'search' : 'baseline');
  }
  if (!inquiry.hasBaseline) {
    inquiry.hasUnexplainedFailure = !run.isOnUsedLoad && !inquiry.isEager;
    return onFreshLoad(inquiry, 'baseline');
  }
  if (!run.hasHeld && !inquiry.hadChoice) return { kind: 'passed' };
  return inquiry.askedBy === 'test' || !run.hasHeld ? giveUp('needsOthers') : suspect(inquiry, run);
}

function compareOpening(inquiry: Inquiry, { opening }: Evidence): void {
  inquiry.opening ??= opening;
  if (inquiry.opening !== opening) inquiry.argumentsVary = true;
}

const STAGES: Record<Stage, (inquiry: Inquiry, run: Evidence) => Verdict | undefined> = {
  search(inquiry, run) {
    const { search } = inquiry;
    if (search.count === 0) {
      if (run.status === 'failed') return firstOrderFailed(inquiry, run);
      if (run.status === 'skipped' && !inquiry.hasBaseline) return { kind: 'plain' };
      inquiry.hasBaseline = true;
    }
    if (!fits(search.next as Candidate, run.choices)) return diverged(inquiry, run);
    compareOpening(inquiry, run);
    return run.status === 'failed' ? suspect(inquiry, run) : nextOrder(inquiry, run);
  },

  baseline(inquiry, run) {
    if (run.status !== 'passed' || !inquiry.askedBy) return { kind: 'plain' };
    inquiry.hasBaseline = true;
    return onFreshLoad(inquiry, 'search');
  },

  confirm(inquiry, run) {
    const { evidence } = inquiry.suspect as NonNullable<Inquiry['suspect']>;
    if (!fits(inquiry.search.next as Candidate, run.choices)) return diverged(inquiry, run);
    compareOpening(inquiry, run);
    if (run.status === 'failed') {
      if (!evidence.isOnFreshLoad) inquiry.suspect = { evidence: run, rounds: 0, duration: run.duration };
      return onFreshLoad(inquiry, 'control');
    }
    if (evidence.isOnFreshLoad) return giveUp('unsteady');
    inquiry.leavesState = true;
    return nextOrder(inquiry, run);
  },

  control(inquiry, run) {
    const suspect = inquiry.suspect as NonNullable<Inquiry['suspect']>;
    if (run.status !== 'passed') return giveUp(suspect.rounds === 0 ? 'needsOthers' : 'unsteady');
    if (inquiry.search.count === 0 && suspect.evidence.isHasty) return giveUp('hasty');
    const wanted = inquiry.argumentsVary ? ROUNDS_IF_ARGUMENTS_VARY : ROUNDS;
    if (++suspect.rounds < wanted && suspect.duration < LONGEST_CONFIRMATION) return onFreshLoad(inquiry, 'confirm');
    advance(inquiry.search, suspect.evidence.choices);
    return { kind: 'race' };
  },
};
