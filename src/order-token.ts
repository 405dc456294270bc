// The text of `--order`. Both the command line and the kernel read it.

/** At the choice with this number, from 0, the answer that is released passes `distance` earlier ones. */
export type Overtake = readonly [choice: number, distance: number];

/** How a run differs from the order of the calls, earliest first. */
export type Order = readonly Overtake[];

/** All that it takes to run an order again. */
export interface Schedule {
  readonly order: Order;
  /** Answers do not wait for the test's `setImmediate` callbacks. */
  readonly isEager: boolean;
}

const TOKEN = /^e?(\d{1,4}|0x\d{1,9})(\.(\d{1,4}|0x\d{1,9}))*$/;
const MOST_PLAIN_ZEROS = 3;

/** The distance at each choice up to the last overtake, as in `0.2.1`. `0x12` stands for twelve zeros. */
export function formatToken({ order, isEager }: Schedule): string {
  const parts = order.flatMap(([choice, distance], index) => {
    const zeros = choice - (order[index - 1]?.[0] ?? -1) - 1;
    return [...(zeros > MOST_PLAIN_ZEROS ? [`0x${zeros}`] : Array<number>(zeros).fill(0)), distance];
  });
  return `${isEager ? 'e' : ''}${parts.join('.') || '0'}`;
}

/** Undefined for text that is no token. */
export function parseToken(token: string): Schedule | undefined {
  if (!TOKEN.test(token)) return undefined;
  const isEager = token.startsWith('e');
  const order: Overtake[] = [];
  let choice = 0;
  for (const part of token.slice(Number(isEager)).split('.')) {
    if (part.startsWith('0x')) choice += Number(part.slice(2));
    else if (Number(part) === 0) choice++;
    else order.push([choice++, Number(part)]);
  }
  return { order, isEager };
}
