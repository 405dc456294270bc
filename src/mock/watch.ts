// Waiting for expectations. Nothing here polls: a watcher sleeps until a deadline or until an expectation changes.

import { perFile } from '../scope/context.ts';
import { TIME_EPSILON } from '../time/duration.ts';
import { installedClock, now } from '../time/timeline.ts';
import { Wait } from '../time/wait.ts';
import { reportUnsatisfied } from './attribution.ts';
import { reportSilence } from './heartbeat.ts';
import { missedDeadline } from './messages/timing.ts';
import type { ExpectationState } from './state/expectation-state.ts';
import { openPrerequisites } from './state/order.ts';

/** How long the end of a body waits for a call that has no deadline. Fake time costs nothing, so it is longer. */
const PATIENCE = { real: 1000, fake: 60_000 };

/** A heartbeat whose end has no deadline and never comes would keep a fake clock going for ever. */
const MOST_BEATS = 10_000;

const fileWatchers = perFile((): Wait[] => []);

export function wakeWatchers(): void {
  const watchers = fileWatchers();
  while (watchers.length > 0) watchers.pop()?.wake();
}

/** Sleeps until the deadline, and gives false, or until an expectation changes. */
async function waitForChange(caller: string, deadline: number, endsWhenIdle = false): Promise<boolean> {
  const wait = new Wait(caller, deadline, endsWhenIdle);
  fileWatchers().push(wait);
  return wait.woken;
}

const deadlineOf = ({ window }: ExpectationState): number => window?.closing.bound ?? Infinity;

function isHopeless(expectation: ExpectationState): boolean {
  return expectation.cleared || expectation.window?.missed === true || expectation.isSaturated;
}

function miss(expectation: ExpectationState): void {
  const { window } = expectation;
  if (!window || expectation.isSatisfied || isHopeless(expectation)) return;
  window.missed = true;
  window.breached = true;
  reportUnsatisfied(expectation, () => missedDeadline(expectation, window.closing));
  wakeWatchers();
}

function firstDeadline(expectations: ExpectationState[]): number {
  return expectations.reduce((first, each) => Math.min(first, deadlineOf(each)), Infinity);
}

function missOverdue(expectations: ExpectationState[]): void {
  for (const each of expectations) if (deadlineOf(each) <= now() + TIME_EPSILON) miss(each);
}

/** Gives false once the expectation can no longer be met, or at `giveUpAt` while no deadline is running. */
export async function untilSatisfied(
  caller: string,
  expectation: ExpectationState,
  giveUpAt = Infinity,
): Promise<boolean> {
  while (!expectation.isSatisfied) {
    const open = [expectation, ...openPrerequisites(expectation)];
    if (open.some(isHopeless)) return false;
    const running = open.filter(({ blockers }) => blockers === 0);
    const deadline = firstDeadline(running);
    if (deadline < Infinity) {
      if (await waitForChange(caller, deadline)) continue;
      missOverdue(running);
    } else {
      const opening = running.reduce((last, { window }) => Math.max(last, window?.opening.bound ?? last), -Infinity);
      const limit = Math.max(giveUpAt, opening + patience());
      if (!(await waitForChange(caller, limit, giveUpAt < Infinity))) return false;
    }
  }
  return expectation.window?.breached !== true;
}

function patience(): number {
  return installedClock() ? PATIENCE.fake : PATIENCE.real;
}

/** `.times(0).within(ms)` says something only if the test lasts that long. */
async function untilQuietTimeEnds(caller: string, expectation: ExpectationState, ms: number): Promise<void> {
  const isQuiet = (): boolean => expectation.count === 0 && expectation.blockers === 0 && !expectation.retiredBy;
  while (isQuiet() && (await waitForChange(caller, expectation.zero + ms)));
}

/** Waits for as long as the calls keep coming and the end that `.until` names can still come. */
async function untilHeartbeatEnds(caller: string, heartbeat: ExpectationState, giveUpAt: number): Promise<void> {
  const { window, until } = heartbeat;
  if (!until || window?.gaps?.max === undefined) return;
  for (let changes = 0; changes < MOST_BEATS && window.isHeartbeatDue && !window.breached; changes++) {
    const open = [until, ...openPrerequisites(until), ...openPrerequisites(heartbeat)];
    if (heartbeat.cleared || open.some(isHopeless)) return;
    const running = open.filter(({ blockers }) => blockers === 0);
    const beatDue = heartbeat.blockers === 0 ? window.closing.bound : giveUpAt;
    if (await waitForChange(caller, Math.min(beatDue, firstDeadline(running)))) continue;
    missOverdue(running);
    if (beatDue > now() + TIME_EPSILON) continue;
    if (heartbeat.blockers === 0) reportSilence(heartbeat, now());
    return;
  }
}

/** One after the other will do: each is judged by when its calls came, so none gains from the wait for another. */
export async function awaitTimed(expectations: readonly ExpectationState[]): Promise<void> {
  const caller = 'the wait for timed expectations';
  let lastProgress = now();
  for (const expectation of expectations) {
    const { window } = expectation;
    if (!window || expectation.cleared) continue;
    if (!expectation.isSatisfied) {
      if (await untilSatisfied(caller, expectation, lastProgress + patience())) lastProgress = now();
    } else if (expectation.isSaturated && window.within !== undefined)
      await untilQuietTimeEnds(caller, expectation, window.within);
    await untilHeartbeatEnds(caller, expectation, lastProgress + patience());
  }
}
