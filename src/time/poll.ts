import { expectedAndActual } from '../assert/mismatch.ts';
import { keepPending } from '../assert/pending.ts';
import { type Expected, type Matcher, toMatcher } from '../matchers/matcher.ts';
import { printValue } from '../print/print-value.ts';
import { FatalFailure, recordFailure } from '../scope/failure.ts';
import { captureSite, type Site } from '../scope/site.ts';
import { checkDuration, formatDuration, TIME_EPSILON } from './duration.ts';
import { now } from './timeline.ts';
import { Wait } from './wait.ts';

export interface PollOptions {
  /** How long to poll: 1,000 ms for `eventually` and 100 ms for `consistently` by default. */
  timeout?: number;
  /** The pause between reads: 10 ms by default. */
  interval?: number;
}

type Reading = { value: unknown } | { error: unknown };

/** One run of `eventually` or `consistently`. */
class Poll {
  readonly matcher: Matcher;
  readonly deadline: number;
  readonly #interval: number;
  readonly #started = now();
  #reads = 0;
  #last: Reading | undefined;

  constructor(
    readonly caller: string,
    readonly site: Site,
    readonly read: () => unknown,
    expected: unknown,
    { timeout, interval = 10 }: PollOptions & { timeout: number },
  ) {
    if (typeof read !== 'function')
      throw new TypeError(`${caller} needs a function that reads the value, not ${printValue(read)}.`);
    checkDuration(`The timeout of ${caller}`, timeout);
    checkDuration(`The interval of ${caller}`, interval);
    this.matcher = toMatcher(expected);
    this.deadline = this.#started + timeout;
    this.#interval = Math.max(1, interval);
  }

  /** Whether the value matches now. A read that throws, or has not answered by `limit`, does not. */
  async matchesBy(limit: number): Promise<boolean> {
    const wait = new Wait(this.caller, limit);
    let reading: Reading | undefined;
    const answered = (answer: Reading): void => {
      reading = answer;
      wait.wake();
    };
    new Promise((resolve) => resolve(this.read())).then(
      (value) => answered({ value }),
      (error) => answered({ error }),
    );
    await wait.woken;
    if (!reading) return false;
    if ('error' in reading && reading.error instanceof FatalFailure) throw reading.error;
    this.#reads++;
    this.#last = reading;
    return 'value' in reading && this.matcher.matches(reading.value);
  }

  /** Pauses until the next read is due. False if time is up. */
  async pause(): Promise<boolean> {
    if (now() >= this.deadline - TIME_EPSILON) return false;
    await new Wait(this.caller, Math.min(now() + this.#interval, this.deadline)).woken;
    return true;
  }

  fail(headline: string): false {
    const elapsed = formatDuration(now() - this.#started);
    const reads = this.#reads > 1 ? `\nThat is the last of ${this.#reads} reads in ${elapsed}.` : '';
    const values = expectedAndActual(this.matcher.describe(), this.#describeLast());
    recordFailure(`${headline}\n${values}${reads}`, { site: this.site });
    return false;
  }

  #describeLast(): string {
    const last = this.#last;
    if (!last) return 'the read never answered';
    if ('error' in last) return `the read threw ${printValue(last.error)}`;
    const reason = this.matcher.explain(last.value);
    return `${printValue(last.value)}${reason && `, ${reason}`}`;
  }
}

async function untilMatch(poll: Poll, timeout: number): Promise<boolean> {
  do {
    if (await poll.matchesBy(poll.deadline)) return true;
  } while (await poll.pause());
  return poll.fail(`The value did not match within ${formatDuration(timeout)}.`);
}

async function whileMatch(poll: Poll, timeout: number): Promise<boolean> {
  do {
    if (!(await poll.matchesBy(Infinity)))
      return poll.fail(`The value did not match for all of ${formatDuration(timeout)}.`);
  } while (await poll.pause());
  return true;
}

/** Polls until the value matches. If it has not by the time-out, records a failure and gives false. */
export function eventually<T>(
  read: () => T,
  expected: NoInfer<Expected<Awaited<T>>>,
  { timeout = 1000, interval }: PollOptions = {},
): Promise<boolean> {
  const poll = new Poll('eventually()', captureSite(eventually), read, expected, { timeout, interval });
  return keepPending(untilMatch(poll, timeout));
}

/** Polls for the whole time-out. At the first value that does not match, records a failure and gives false. */
export function consistently<T>(
  read: () => T,
  expected: NoInfer<Expected<Awaited<T>>>,
  { timeout = 100, interval }: PollOptions = {},
): Promise<boolean> {
  const poll = new Poll('consistently()', captureSite(consistently), read, expected, { timeout, interval });
  return keepPending(whileMatch(poll, timeout));
}
