import { realClearTimeout, realNow, realSetImmediate, realSetTimeout } from '../../../src/scope/real-time.ts';
import type { PendingTimer, TimerWatch } from './timers.ts';

/** After a file's last test, timers that are due within this time still get their turn, and may fail their test. */
export const TIMER_GRACE = 1000;
/** The same for sockets, child processes and other I/O. */
const IO_GRACE = 300;

export interface Leftovers {
  /** Timers that would have kept Node running. They have been unreferenced. */
  readonly timers: ReadonlySet<PendingTimer>;
  /** Something else still holds the event loop. */
  readonly busy: boolean;
}

/** Tells when the event loop has nothing left to wait for. */
export class EventLoopWatch {
  readonly #timers: TimerWatch;
  readonly #waiting = new Set<() => void>();

  constructor(timers: TimerWatch) {
    this.#timers = timers;
    process.on('beforeExit', () => {
      // From a new turn of the loop, so that the worker goes on.
      for (const callback of this.#waiting) realSetImmediate(callback);
      this.#waiting.clear();
    });
  }

  /** Calls back when nothing can happen any more. A timer that does not hold the loop may still settle a promise. */
  onStall(callback: () => void, timeOut?: object): () => void {
    let cancel: () => void;
    const check = (): void => {
      const timers = this.#timers
        .pending()
        .filter(({ timer, intervalSite }) => (timeOut ? timer !== timeOut : !intervalSite));
      const next = Math.min(...timers.map(({ due }) => due));
      if (next === Infinity) return void callback();
      const timer = realSetTimeout(wait, Math.max(1, Math.min(next - realNow(), 50)));
      cancel = () => realClearTimeout(timer);
    };
    const wait = (): void => {
      cancel = this.#onDry(check);
    };
    wait();
    return () => cancel();
  }

  /** Gives the work that a file has left behind a little time to finish or to fail. */
  async settle(timerGrace: number): Promise<Leftovers> {
    const started = realNow();
    const timers = new Set<PendingTimer>();
    for (;;) {
      const now = realNow();
      let waitUntil = started + IO_GRACE;
      for (const pending of this.#timers.pending()) {
        if (!pending.timer.hasRef()) continue;
        // An interval gets its first tick, in case that is the one that throws.
        if (pending.due > started + timerGrace || (pending.intervalSite && pending.due < now - 1)) {
          timers.add(pending);
          pending.timer.unref();
        } else waitUntil = Math.max(waitUntil, pending.due + 10, now + 1);
      }
      if (await this.runsDryWithin(Math.max(1, Math.min(waitUntil - now, 10)))) return { timers, busy: false };
      if (now >= waitUntil || now > started + 2 * TIMER_GRACE) return { timers, busy: true };
    }
  }

  #onDry(callback: () => void): () => void {
    let cancelled = false;
    const unlessCancelled = (): void => void (cancelled || callback());
    this.#waiting.add(unlessCancelled);
    return () => {
      cancelled = true;
      this.#waiting.delete(unlessCancelled);
    };
  }

  runsDryWithin(ms: number): Promise<boolean> {
    return new Promise((resolve) => {
      const cancel = this.#onDry(() => {
        realClearTimeout(timer);
        resolve(true);
      });
      const timer = realSetTimeout(() => {
        cancel();
        resolve(false);
      }, ms).unref();
    });
  }
}
