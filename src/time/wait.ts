import { type Context, currentContext, perFile } from '../scope/context.ts';
import { liveOwner } from '../scope/owner.ts';
import { realClearTimeout, realSetTimeout } from '../scope/real-time.ts';
import type { Scope } from '../scope/scope.ts';
import { captureSite, type Site } from '../scope/site.ts';
import { driveFakeClock, type Waiter } from './fake-driver.ts';
import { installedClock, now, onClockSwitch } from './timeline.ts';

const LONGEST_TIMER = 2 ** 31 - 1;
const SITE_DEPTH = 8;

const openWaits = perFile(() => new Set<Wait>());
const watchedScopes = new WeakSet<Scope>();

/** When each of the waits that are under way runs out. */
export function openDeadlines(): number[] {
  return [...openWaits()].map(({ deadline }) => deadline);
}

/** A pause that ends when it is woken or at its deadline. While it lasts, it moves a fake clock. */
export class Wait implements Waiter {
  /** True if it was woken, false if its time ran out. It never settles once its test has ended. */
  readonly woken: Promise<boolean>;
  readonly site: Site = captureSite(undefined, SITE_DEPTH);
  readonly context: Context = currentContext();
  readonly scope: Scope;
  /** Hears the outcome at once, before anything can change. */
  onEnd: ((woken: boolean) => void) | undefined;
  readonly #open = openWaits();
  #resolve!: (woken: boolean) => void;
  #reject!: (error: unknown) => void;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    readonly caller: string,
    readonly deadline: number,
    readonly endsWhenIdle = false,
  ) {
    const scope = liveOwner(caller);
    this.scope = scope;
    this.woken = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
    if (!watchedScopes.has(scope)) {
      watchedScopes.add(scope);
      scope.on('restore', () => Wait.#dropAllOf(scope));
    }
    onClockSwitch(Wait.#armAll);
    this.#open.add(this);
    this.#arm();
  }

  get isOpen(): boolean {
    return this.#open.has(this);
  }

  wake(): void {
    this.#end(true);
  }

  expire(): void {
    this.#end(false);
  }

  abort(error: unknown): void {
    if (this.#close()) this.#reject(error);
  }

  #end(woken: boolean): void {
    if (!this.#close()) return;
    this.onEnd?.(woken);
    this.#resolve(woken);
  }

  #close(): boolean {
    realClearTimeout(this.#timer);
    return this.#open.delete(this);
  }

  #arm(): void {
    realClearTimeout(this.#timer);
    const clock = installedClock();
    if (clock) driveFakeClock(clock, this.#open);
    else if (this.deadline < Infinity) {
      // Node's timers may fire a fraction of a millisecond early.
      const due = (): void => (now() >= this.deadline ? this.expire() : this.#arm());
      this.#timer = realSetTimeout(due, Math.min(Math.max(1, Math.ceil(this.deadline - now())), LONGEST_TIMER));
    }
  }

  static #armAll(): void {
    for (const wait of openWaits()) wait.#arm();
  }

  /** A wait that outlived its test would move the next test's clock. */
  static #dropAllOf(scope: Scope): void {
    for (const wait of openWaits()) if (wait.scope === scope) wait.#close();
  }
}
