import type { Order } from '../order-token.ts';
import type { MockCall } from '../scope/answer-gate.ts';
import { mix, mixText, mixValue } from './digest.ts';
import { type Choice, choiceOf } from './search.ts';

const ARGUMENT_DEPTH = 3;

/** Makes one run's choices as its order says, and notes what it met. */
export class Chooser {
  readonly choices: Choice[] = [];
  /** A digest of the arguments of the calls before the first choice, which no order can have changed. */
  opening = 0;
  readonly #order: Order;
  #overtakes = 0;
  #digest = 0;

  constructor(order: Order) {
    this.#order = order;
  }

  /** Whether every overtake of the order could be made. */
  get hasFollowed(): boolean {
    return this.#overtakes === this.#order.length;
  }

  noteCall({ name = '', args }: MockCall): void {
    this.#digest = mix(mixText(this.#digest, name), args.length);
    if (this.choices.length === 0) this.opening = mixValue(this.opening, args, ARGUMENT_DEPTH);
  }

  /** The index of the option to take. */
  choose(options: number): number {
    if (options === 1) return 0;
    this.#digest = mix(this.#digest, options);
    const number = this.choices.push(choiceOf(options, this.#digest)) - 1;
    const overtake = this.#order[this.#overtakes];
    if (overtake?.[0] !== number || overtake[1] >= options) return 0;
    this.#overtakes++;
    return overtake[1];
  }
}
