/** A copy of `items` in an order that depends only on the generator's state. */
export type Shuffler = <Item>(items: readonly Item[]) => Item[];

function mix(state: number): number {
  let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
  return (mixed ^ (mixed >>> 15)) >>> 0;
}

/** A random number that depends only on the name and the seed. */
export function shuffleKey(name: string, seed: number): number {
  let lot = mix(seed | 0);
  for (let index = 0; index < name.length; index++) lot = mix((lot + 0x9e3779b9) ^ name.charCodeAt(index));
  return lot;
}

/** Users replay seeds, so the numbers of this generator (SplitMix32) must never change. */
export function createShuffler(seed: number): Shuffler {
  let state = seed | 0;
  const below = (limit: number): number => {
    state = (state + 0x9e3779b9) | 0;
    return Math.floor((mix(state) / 2 ** 32) * limit);
  };
  return <Item>(items: readonly Item[]): Item[] => {
    const shuffled = [...items];
    for (let last = shuffled.length - 1; last > 0; last--) {
      const other = below(last + 1);
      [shuffled[last], shuffled[other]] = [shuffled[other] as Item, shuffled[last] as Item];
    }
    return shuffled;
  };
}
