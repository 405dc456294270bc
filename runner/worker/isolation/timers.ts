import { createHook } from 'node:async_hooks';
import { realClearTimeout, realNow } from '../../../src/scope/real-time.ts';
import { captureSite, type Site } from '../../../src/scope/site.ts';

/** The fields of Node's `Timeout` that say what became of it. */
interface NodeTimer extends NodeJS.Timeout {
  _destroyed: boolean;
  _idleTimeout: number;
  _repeat: number | null;
}

export interface PendingTimer {
  readonly timer: NodeJS.Timeout;
  /** When it fires first, on the clock of `realNow`. */
  readonly due: number;
  /** Where it was started. Only an interval has one. */
  readonly intervalSite: Site | undefined;
}

/** Deep enough to get past Node's hook and timer frames to the caller. */
const INTERVAL_SITE_DEPTH = 8;

/** Knows every timer that is started, also through `node:timers/promises`, without replacing any global. */
export class TimerWatch {
  #timers: PendingTimer[] = [];
  #pruneAt = 1024;

  constructor() {
    const init = (_id: number, type: string, _trigger: number, resource: object): void => {
      if (type !== 'Timeout') return;
      const timer = resource as NodeTimer;
      const intervalSite = timer._repeat ? captureSite(init, INTERVAL_SITE_DEPTH) : undefined;
      if (this.#timers.length >= this.#pruneAt) this.#pruneAt = 1024 + 2 * this.pending().length;
      this.#timers.push({ timer, due: realNow() + timer._idleTimeout, intervalSite });
    };
    // Newer versions of Node can spare promises the hook.
    const options = { init, trackPromises: false };
    createHook(options).enable();
  }

  pending(): readonly PendingTimer[] {
    this.#timers = this.#timers.filter(({ timer }) => !(timer as NodeTimer)._destroyed);
    return this.#timers;
  }

  cancel({ timer }: PendingTimer): void {
    realClearTimeout(timer);
  }

  forgetAll(): void {
    this.#timers = [];
  }
}
