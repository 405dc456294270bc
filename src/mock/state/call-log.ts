import { copyValue } from '../../matchers/copy-value.ts';
import { equals } from '../../matchers/equality/equals.ts';
import { opaqueLabel } from '../../print/opaque.ts';

/** One call of a mock function. */
export interface LoggedCall<Taker> {
  /** Its place among the function's calls. */
  readonly index: number;
  readonly args: unknown[];
  readonly at: number;
  takenBy: Taker | undefined;
}

/** How much of one argument is copied. A big state or buffer, passed at every call, must not fill the memory. */
const MOST_PARTS = 2000;

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** True for the commonest object argument, which a spread copies much faster than `copyValue` does. */
function isFlat(arg: object): boolean {
  if (opaqueLabel(arg) !== undefined || Object.getPrototypeOf(arg) !== Object.prototype) return false;
  for (const key in arg) {
    const field = Object.getOwnPropertyDescriptor(arg, key);
    if (!field || field.get || isObject(field.value)) return false;
  }
  return true;
}

function copyArgument(arg: object): unknown {
  try {
    return isFlat(arg) ? { ...arg } : copyValue(arg, MOST_PARTS);
  } catch {
    return arg;
  }
}

function asItWas(arg: unknown, copy: unknown): unknown {
  try {
    return copy === undefined || equals(arg, copy) ? arg : copy;
  } catch {
    return copy;
  }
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
    for (let place = 0; place < args.length; place++) {
      const arg = args[place];
      if (isObject(arg)) this.#copies[values.length] = copyArgument(arg);
      values.push(arg);
    }
    return { index, args, at, takenBy: undefined };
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
