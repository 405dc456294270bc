import { createHook } from 'node:async_hooks';
import { createPrivateField } from '../../../src/scope/private-field.ts';
import { realClearTimeout, realNow, realSetTimeout } from '../../../src/scope/real-time.ts';
import { captureSite, type Site } from '../../../src/scope/site.ts';
import { callerIn } from '../../loader/compile/stack-traces.ts';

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
const SITE_DEPTH = 8;
const TIMER_FRAME = /node:(internal\/async_hooks|internal\/timers|timers)/;

/** Knows every timer that is started, also through `node:timers/promises`. */
export class TimerWatch {
  #timers: PendingTimer[] = [];
  #pruneAt = 1024;
  /** Where each timer was told not to hold the event loop, and so to outlive its file. */
  readonly #unrefSites = createPrivateField<object, Site>();

  constructor() {
    const init = (_id: number, type: string, _trigger: number, resource: object): void => {
      if (type !== 'Timeout') return;
      const timer = resource as NodeTimer;
      const intervalSite = timer._repeat ? captureSite(init, SITE_DEPTH) : undefined;
      if (this.#timers.length >= this.#pruneAt) this.#pruneAt = 1024 + 2 * this.pending().length;
      this.#timers.push({ timer, due: realNow() + timer._idleTimeout, intervalSite });
    };
    // Newer versions of Node can spare promises the hook.
    const options = { init, trackPromises: false };
    createHook(options).enable();

    const sample = realSetTimeout(() => {}, 1);
    realClearTimeout(sample);
    const prototype: NodeJS.Timeout = Object.getPrototypeOf(sample);
    const [realUnref, sites] = [prototype.unref, this.#unrefSites];
    prototype.unref = function unref(this: NodeJS.Timeout): NodeJS.Timeout {
      if (!sites.get(this)) sites.set(this, captureSite(unref, 1));
      return realUnref.call(this);
    };
  }

  /** The file whose code started an interval, or unreferenced a timer. Undefined if that was Node, or is not known. */
  starterOf({ timer, intervalSite }: PendingTimer): string | undefined {
    return callerIn((intervalSite ?? this.#unrefSites.get(timer))?.stack ?? '', TIMER_FRAME);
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
