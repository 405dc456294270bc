import type { Clock } from '@sinonjs/fake-timers';
import { type Context, runInContext } from '../scope/context.ts';
import { FatalFailure, recordFailure } from '../scope/failure.ts';
import { nextTurn, realNow, realSetTimeout } from '../scope/real-time.ts';
import { describeSite, type Site } from '../scope/site.ts';
import { formatDuration, TIME_EPSILON } from './duration.ts';
import { installedClock, now } from './timeline.ts';

/** Someone who waits for fake time to pass. */
export interface Waiter {
  readonly caller: string;
  readonly site: Site;
  readonly context: Context;
  readonly deadline: number;
  /** Expires as soon as no timer is left. */
  readonly endsWhenIdle: boolean;
  expire(): void;
  abort(error: unknown): void;
}

/** After this many steps that bring no deadline nearer, the timers are taken to be endless. */
const MOST_STEPS = 20_000;
/** The library notes where a timer is set only on request, because that is slow. */
const STEPS_WITH_SITES = 50;
const MOST_IMMEDIATE_ROUNDS = 100;
const LONGEST_FILE_WAIT = 1000;
const IDLE_PAUSE = 2;

const drivenClocks = new WeakSet<Clock>();

const pause = (ms: number): Promise<void> => new Promise((resolve) => realSetTimeout(resolve, ms));

/** Lets work that takes no fake time finish: promises, immediates and file I/O. Gives the rounds it gave up after. */
export async function settle(): Promise<number> {
  const started = realNow();
  await nextTurn();
  for (let rounds = 0; rounds < MOST_IMMEDIATE_ROUNDS; ) {
    const active = process.getActiveResourcesInfo();
    if (active.includes('Immediate')) {
      rounds++;
      await nextTurn();
    } else if (active.some(isFileRequest) && realNow() - started < LONGEST_FILE_WAIT) await pause(1);
    else return 0;
  }
  return MOST_IMMEDIATE_ROUNDS;
}

function isFileRequest(resource: string): boolean {
  return resource.startsWith('FSReq') || resource.endsWith('CloseReq');
}

/** Moves the clock timer by timer for as long as anyone sleeps. All waiters share one driver, so none overshoots. */
export function driveFakeClock(clock: Clock, waiters: ReadonlySet<Waiter>): void {
  if (drivenClocks.has(clock)) return;
  drivenClocks.add(clock);
  void drive(clock, waiters);
}

async function drive(clock: Clock, waiters: ReadonlySet<Waiter>): Promise<void> {
  let steps = 0;
  let countedFrom = now();
  for (;;) {
    const busyRounds = await settle();
    if (installedClock() !== clock || waiters.size === 0) break;
    const before = now();
    const deadline = [...waiters].reduce((first, waiter) => Math.min(first, waiter.deadline), Infinity);
    try {
      if (steps >= MOST_STEPS) failAsEndless(clock, waiters, before - countedFrom);
      clock.isNearInfiniteLimit = steps >= MOST_STEPS - STEPS_WITH_SITES;
      const { context } = [...waiters].at(-1) as Waiter;
      if (runInContext(context, () => step(clock, waiters, deadline, busyRounds > 0))) steps += 1 + busyRounds;
      else await pause(IDLE_PAUSE);
    } catch (error) {
      for (const waiter of [...waiters]) waiter.abort(error);
    }
    if (waiters.size === 0 || (deadline < Infinity && now() > before)) [steps, countedFrom] = [0, now()];
  }
  clock.duringTick = false;
  clock.isNearInfiniteLimit = false;
  drivenClocks.delete(clock);
}

/** Does the next thing that is due. False if there is none, and only real work can end the waits. */
function step(clock: Clock, waiters: ReadonlySet<Waiter>, deadline: number, busy: boolean): boolean {
  const timer = clock.timerHeap?.peek();
  // Timers go before a deadline of the same instant, so a call at the very end of its window is in time.
  if (timer && now() + (timer.callAt ?? 0) - clock.now <= deadline + TIME_EPSILON) {
    clock.next();
    // As in Node, a timer of 0 ms that a timer's promises set takes 1 ms. Else `sleep(0)` in a loop would stop time.
    clock.duringTick = true;
    return true;
  }
  const idle = !timer && !busy;
  const due = [...waiters].filter((waiter) => waiter.deadline <= now() + TIME_EPSILON || (idle && waiter.endsWhenIdle));
  for (const waiter of due) waiter.expire();
  if (due.length > 0) clock.duringTick = false;
  else if (deadline < Infinity) clock.tick(exactTick(deadline - now()));
  return due.length > 0 || deadline < Infinity || busy;
}

/** Whole microseconds. The library rounds down to nanoseconds, so without the extra half, fractions would not add up. */
function exactTick(ms: number): number {
  const rounded = Math.round(ms * 1000) / 1000;
  return Number.isInteger(rounded) ? rounded : rounded + 0.5e-6;
}

function failAsEndless(clock: Clock, waiters: ReadonlySet<Waiter>, passed: number): never {
  const waiting = [...waiters].find(({ deadline }) => deadline === Infinity) ?? [...waiters][0];
  const timer = clock.timerHeap?.peek();
  const kind = timer?.interval === undefined ? 'a timer' : `an interval of ${formatDuration(timer.interval)}`;
  const place = timer?.error && timer.interval === undefined ? `, set at ${describeSite(timer.error)}` : '';
  const message = [
    `The timers never run dry: ${waiting?.caller} gave up after 20,000 steps and ${formatDuration(passed)} of fake time.`,
    timer ? `Next in line is ${kind}${place}.` : 'Each setImmediate callback sets another.',
    'Stop the timer, or wait for a bounded time: clock.advance(ms), .within(ms) or a time-out.',
  ].join('\n');
  recordFailure(message, { fatal: true, site: waiting?.site, context: waiting?.context });
  throw new FatalFailure(message);
}
