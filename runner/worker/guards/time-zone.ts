import { fileScope, runningScope } from '../../../src/scope/context.ts';
import { recordFailure } from '../../../src/scope/failure.ts';
import { realpath } from '../../system/real-fs.ts';
import { PROCESS_CURE } from './refusal.ts';

const RealDate = Date;

/** The zone that holds where `TZ` is not set. */
function systemZone(): string {
  try {
    return /zoneinfo\/(.+)/.exec(realpath('/etc/localtime'))?.[1] ?? 'UTC';
  } catch {
    return 'UTC';
  }
}

/** Whether `Date` in this thread already keeps the zone's time, in winter and in summer. */
function isInEffect(timeZone: string): boolean {
  try {
    return [0, 6].every((month) => {
      const date = new RealDate(RealDate.UTC(2024, month));
      return date.toLocaleString('en-US', { timeZone }) === date.toLocaleString('en-US');
    });
  } catch {
    return false;
  }
}

/** In a thread, changing `TZ` silently does nothing. From now on it fails the test that tries. */
export class TimeZoneGuard {
  readonly #env: NodeJS.ProcessEnv;
  readonly #initial = process.env.TZ;
  #warnedOf: unknown;

  constructor() {
    this.#env = new Proxy(process.env, {
      set: (env, key, value) => this.#check(key, value) && Reflect.set(env, key, value),
      defineProperty: (env, key, wanted) => this.#check(key, wanted.value) && Reflect.defineProperty(env, key, wanted),
      deleteProperty: (env, key) => this.#check(key, undefined) && Reflect.deleteProperty(env, key),
    });
    process.env = this.#env;
  }

  /**
   * Call between steps. An object that stands in for `process.env` changes the zone in no kind of worker, and a test
   * may only want to read its `TZ` back, so this warns and does not fail.
   */
  checkStandIn(): void {
    if (process.env === this.#env) return;
    const zone = process.env?.TZ;
    if (zone === undefined || zone === this.#warnedOf || !this.#isIgnored(zone)) return;
    this.#warnedOf = zone;
    fileScope()?.on('restore', () => {
      this.#warnedOf = undefined;
    });
    const problem = `TZ is '${zone}' in an object that replaces process.env, which does not change the time zone.`;
    runningScope()?.sink.notice('warning', `${problem}\nSet it on the real process.env. ${PROCESS_CURE}`);
  }

  #isIgnored(zone: unknown): boolean {
    return zone !== this.#initial && !isInEffect(zone === undefined ? systemZone() : String(zone));
  }

  #check(key: string | symbol, value: unknown): true {
    if (key === 'TZ' && fileScope() && this.#isIgnored(value)) {
      const change = value === undefined ? 'was deleted' : `was set to '${value}'`;
      recordFailure(`process.env.TZ ${change}, which has no effect in a worker thread.\n${PROCESS_CURE}`);
    }
    return true;
  }
}
