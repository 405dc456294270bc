// A wait that nobody awaits has checked nothing: the lines after it ran before it ended.
import { type Context, currentContext } from '../scope/context.ts';
import { recordFailure } from '../scope/failure.ts';
import { perScope } from '../scope/per-scope.ts';
import type { Scope } from '../scope/scope.ts';
import { captureSite, type Site } from '../scope/site.ts';
import { executorOf } from '../suite/step-executor.ts';
import { now } from './timeline.ts';

const SITE_DEPTH = 8;

interface WatchedWait {
  readonly caller: string;
  readonly site: Site;
  readonly context: Context;
  /** When it began, if moving the clock is all that it does. */
  readonly movesClockFrom: number | undefined;
  awaited: boolean;
  ended: boolean;
}

/** `await`, `Promise.all` and their kin read `constructor` or `then` at once, and that is how it knows of them. */
class WatchedPromise<T> extends Promise<T> {
  #onAwait: (() => void) | undefined;

  static {
    for (const key of ['constructor', 'then'] as const) {
      const value = Promise.prototype[key];
      Object.defineProperty(WatchedPromise.prototype, key, {
        get(this: object) {
          if (#onAwait in this) this.#onAwait?.();
          return value;
        },
      });
    }
  }

  constructor(source: Promise<T>, onAwait: () => void) {
    super((resolve, reject) => void source.then(resolve, reject));
    this.#onAwait = onAwait;
  }
}

function problemOf({ caller, awaited, ended, movesClockFrom }: WatchedWait): string | undefined {
  if (awaited)
    return !ended && movesClockFrom === now()
      ? `The test ended before ${caller} had moved the clock.\nWhat waits for it was not awaited in turn: look for a missing await on a helper.`
      : undefined;
  const advice = movesClockFrom === undefined ? 'and check its result' : 'or put it in a Promise.all with the work';
  return `${caller} was not awaited, so the lines after it ran before it had ended.\nAwait it, ${advice}.`;
}

function report(scope: Scope, waits: Set<WatchedWait>): void {
  const executor = executorOf(scope);
  if (executor?.skipped || executor?.abandoned) return;
  for (const wait of waits) {
    // An error may have kept the test from its `await`. A clock that stood still is more likely the error's cause.
    if (executor?.stopped && (wait.awaited || wait.movesClockFrom === undefined)) continue;
    const problem = problemOf(wait);
    if (problem) recordFailure(problem, { site: wait.site, context: wait.context });
  }
}

const watchedIn = perScope((): { waits?: Set<WatchedWait> } => ({}));

function waitsOf(scope: Scope): Set<WatchedWait> {
  const watched = watchedIn(scope);
  if (watched.waits) return watched.waits;
  const waits = new Set<WatchedWait>();
  watched.waits = waits;
  scope.on('verify', () => {
    watched.waits = undefined;
    report(scope, waits);
  });
  return waits;
}

/** A promise of the same outcome that fails the test, at the caller's line, if nobody has awaited it by the end. */
export function mustBeAwaited<T>(caller: string, outcome: Promise<T>, { movesClock = false } = {}): Promise<T> {
  const context = currentContext();
  if (!context.scope || context.scope.ended) return outcome;
  const waits = waitsOf(context.scope);
  const site = captureSite(mustBeAwaited, SITE_DEPTH);
  const movesClockFrom = movesClock ? now() : undefined;
  const wait: WatchedWait = { caller, site, context, movesClockFrom, awaited: false, ended: false };
  waits.add(wait);
  const note = (event: 'awaited' | 'ended') => (): void => {
    wait[event] = true;
    if (wait.awaited && wait.ended) waits.delete(wait);
  };
  outcome.then(note('ended'), note('ended'));
  return new WatchedPromise(outcome, note('awaited'));
}
