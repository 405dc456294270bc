import { isUnwinding } from '../chai/pending.ts';
import { installedClock, realClearTimeout, realSetTimeout } from '../kernel.ts';

export interface WaitOptions {
  /** 1,000 ms by default. */
  timeout?: number;
  /** 50 ms by default. */
  interval?: number;
}

type GiveUp = (last: { error: unknown } | undefined, timeout: number) => unknown;

/** Calls `check` until it does not throw. The time is real; a fake clock moves on by one interval for each call. */
export function retry<T>(check: () => T | Promise<T>, options: WaitOptions, giveUp: GiveUp): Promise<T> {
  const { timeout = 1000, interval = 50 } = options;
  return new Promise((resolve, reject) => {
    let last: { error: unknown } | undefined;
    let next: NodeJS.Timeout | undefined;
    let ended = false;
    const end = (settle: () => void): void => {
      ended = true;
      realClearTimeout(next);
      realClearTimeout(deadline);
      settle();
    };
    const attempt = async (): Promise<void> => {
      try {
        installedClock()?.tick(interval);
        const value = await check();
        end(() => resolve(value));
      } catch (error) {
        if (isUnwinding(error)) return end(() => reject(error));
        last = { error };
        if (!ended) next = realSetTimeout(attempt, interval);
      }
    };
    const deadline = realSetTimeout(() => end(() => reject(giveUp(last, timeout))), timeout);
    void attempt();
  });
}
