import type { Failure, NoticeEvent, SourceLocation } from '../events.ts';
import type { AnswerGate, FirstRun } from './answer-gate.ts';
import type { Host } from './host.ts';

/** Where a scope's findings go. */
export interface ScopeSink {
  failure(failure: Failure): void;
  notice(level: NoticeEvent['level'], text: string, location?: SourceLocation): void;
  output(stream: 'stdout' | 'stderr', text: string): void;
  property(key: string, value: string): void;
}

/**
 * The order in which a scope ends. `bodyEnd` follows the body, under the time-out and before tear-down, and
 * `tearDownEnd` follows tear-down in the same way. `verify` and then `restore` come whatever happened, and must not wait.
 */
export type Phase = 'bodyEnd' | 'tearDownEnd' | 'verify' | 'restore';

/** Past this many, the failures of one scope are dropped: a loop that fails a million times says nothing new. */
const MAX_FAILURES = 1000;

/** Whoever answers for a piece of work: one attempt at a test, a suite with its hooks, or a file. */
export class Scope {
  readonly failures: Failure[] = [];
  /** True once the verdict is out. A failure recorded after that still reaches the reports. */
  ended = false;
  /** Each is asked at every failure, until it has given a line to add to one. */
  footnotes: Set<() => string | undefined> | undefined;
  /** These two are set while the test's orders are explored. */
  gate: AnswerGate | undefined;
  firstRun: FirstRun | undefined;
  readonly #callbacks: Partial<Record<Phase, (() => unknown)[]>> = {};

  constructor(
    readonly kind: 'test' | 'suite' | 'file',
    readonly name: string,
    readonly sink: ScopeSink,
    readonly host: Host,
  ) {}

  fail(failure: Failure): void {
    if (this.failures.length > MAX_FAILURES) return;
    const kept: Failure =
      this.failures.length < MAX_FAILURES
        ? failure
        : { message: `More than ${MAX_FAILURES} failures; the rest are not shown.`, fatal: false };
    this.failures.push(kept);
    this.sink.failure(kept);
  }

  /** `restore` callbacks run newest first, the others oldest first. Only the first two phases may return a promise. */
  on(phase: Phase, callback: () => unknown): void {
    this.#callbacks[phase] ??= [];
    this.#callbacks[phase].push(callback);
  }

  /** Removes and returns the next callback that is due in `phase`. */
  take(phase: Phase): (() => unknown) | undefined {
    const callbacks = this.#callbacks[phase];
    return phase === 'restore' ? callbacks?.pop() : callbacks?.shift();
  }

  awaits(phase: Phase): boolean {
    return (this.#callbacks[phase]?.length ?? 0) > 0;
  }
}
