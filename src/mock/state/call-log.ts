import { asItWas, copyArgument } from './argument-copy.ts';
import type { Literal } from './literal.ts';

/** One call of a mock function. */
export interface LoggedCall<Taker> {
  /** Its place among the function's calls. */
  readonly index: number;
  readonly args: unknown[];
  readonly at: number;
  takenBy: Taker | undefined;
}

/** The calls of one function. They are kept in columns, because an object for each is most of what a call costs. */
export class CallLog<Taker extends { readonly cleared: boolean }> {
  readonly #times: number[] = [];
  readonly #takers: (Taker | undefined)[] = [];
  /** Where each call's arguments start in `#values`. */
  readonly #starts: number[] = [];
  readonly #values: unknown[] = [];
  /** At the places in `#values` that hold objects. */
  readonly #copies: unknown[] = [];

  get length(): number {
    return this.#times.length;
  }

  add(args: unknown[], at: number): LoggedCall<Taker> {
    const values = this.#values;
    this.#starts.push(values.length);
    this.#takers.push(undefined);
    const index = this.#times.push(at) - 1;
    for (let place = 0; place < args.length; place++) values.push(args[place]);
    return { index, args, at, takenBy: undefined };
  }

  /** Copies the arguments, before an action can change them. One that has just fitted its literal shares that. */
  keepArguments({ index, args }: LoggedCall<Taker>, literals: readonly (Literal | undefined)[] | undefined): void {
    for (let place = 0; place < args.length; place++) {
      const arg = args[place];
      if (typeof arg !== 'object' || arg === null) continue;
      const literal = literals?.[place];
      this.#copies[(this.#starts[index] as number) + place] =
        literal?.lastFit === arg ? literal.value : copyArgument(arg);
    }
  }

  assign(call: LoggedCall<Taker>, taker: Taker): void {
    call.takenBy = taker;
    this.#takers[call.index] = taker;
  }

  /** Lets go of cleared expectations, which a mock that outlives their test would keep alive with all they hold. */
  releaseTakers(from: number): void {
    const takers = this.#takers;
    for (let index = from; index < takers.length; index++) if (takers[index]?.cleared) takers[index] = undefined;
  }

  /** Each argument is the object itself or, if that has changed since the call, its copy. */
  get(index: number): LoggedCall<Taker> {
    const values = this.#values;
    const end = this.#starts[index + 1] ?? values.length;
    const args: unknown[] = [];
    for (let place = this.#starts[index] ?? end; place < end; place++)
      args.push(asItWas(values[place], this.#copies[place]));
    return { index, args, at: this.#times[index] as number, takenBy: this.#takers[index] };
  }

  /** The calls from `index` on; of more than `most`, the latest. */
  from(index: number, most = Infinity): LoggedCall<Taker>[] {
    const first = Math.max(index, this.length - most);
    return Array.from({ length: this.length - first }, (_, offset) => this.get(first + offset));
  }

  /** The index of the first call at or after this instant, or `length`. */
  indexAt(at: number): number {
    return this.#times.findLastIndex((time) => time < at) + 1;
  }
}
