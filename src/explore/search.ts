// The search over orders. It knows nothing of tests: it names an order, and is told which choices that order met.
// Its state is plain data, so that it can go on in another worker.
import type { Order } from '../order-token.ts';

/** A moment with several options. One number holds how many, and a digest of all that led there. */
export type Choice = number;

export const MOST_OPTIONS = 127;
const DIGESTS = 2 ** 23;

export function choiceOf(options: number, digest: number): Choice {
  return (digest & (DIGESTS - 1)) * (MOST_OPTIONS + 1) + options;
}

function optionsAt(choice: Choice): number {
  return choice & MOST_OPTIONS;
}

/** An order that has run. One more overtake, at any choice after its last, makes a new order. */
interface Branch {
  readonly order: Order;
  /** The sum of the distances of its overtakes. */
  readonly distance: number;
  readonly choices: readonly Choice[];
}

export interface Candidate {
  readonly order: Order;
  /** The choice at its last overtake, as an earlier run met it. */
  readonly lastChoice?: Choice;
}

export interface Search {
  /** The order to run now. Undefined when none is left. */
  next: Candidate | undefined;
  /** How many orders have run. */
  count: number;
  /** The most orders that will be asked for. */
  readonly limit: number;
  /** How many orders are sure to come before any that a further branch would give. Past `limit`, none is kept. */
  planned: number;
  /** Those with one overtake fewer than `next`, and those with as many. Both are sorted by distance. */
  parents: Branch[];
  children: Branch[];
  /** The greatest distance that a child of `parents` can have. */
  farthest: number;
  cursor: { distance: number; parent: number; choice: number };
}

export function startSearch(limit: number): Search {
  const cursor = { distance: 1, parent: 0, choice: 0 };
  return { next: { order: [] }, count: 0, limit, planned: 1, parents: [], children: [], farthest: 0, cursor };
}

function firstFreeChoice(order: Order): number {
  return (order.at(-1)?.[0] ?? -1) + 1;
}

/** Whether a run met, as far as its last overtake, the choices that its order was made for. */
export function fits({ order, lastChoice }: Candidate, choices: readonly Choice[]): boolean {
  return choices[firstFreeChoice(order) - 1] === lastChoice;
}

/** Takes the choices that `next` met, and moves on: fewest overtakes first, and of those the shortest. */
export function advance(search: Search, met: readonly Choice[]): void {
  const { order } = search.next as Candidate;
  const choices = met.slice(firstFreeChoice(order));
  if (choices.length > 0 && search.planned <= search.limit) {
    search.children.push({ order, choices, distance: search.count && search.cursor.distance });
    search.planned += choices.length;
  }
  search.count++;
  search.next = nextChild(search) ?? (descend(search) ? nextChild(search) : undefined);
}

function nextChild({ parents, cursor, farthest }: Search): Candidate | undefined {
  for (; cursor.distance <= farthest; cursor.distance++, cursor.parent = 0)
    for (; cursor.parent < parents.length; cursor.parent++, cursor.choice = 0) {
      const { order, distance, choices } = parents[cursor.parent] as Branch;
      const added = cursor.distance - distance;
      if (added < 1) break;
      while (cursor.choice < choices.length) {
        const place = cursor.choice++;
        const lastChoice = choices[place] as Choice;
        if (optionsAt(lastChoice) > added)
          return { order: order.concat([[firstFreeChoice(order) + place, added]]), lastChoice };
      }
    }
  return undefined;
}

/** Goes on to the orders with one more overtake. False if there are none. */
function descend(search: Search): boolean {
  const parents = search.children;
  if (parents.length === 0) return false;
  let farthest = 0;
  for (const { distance, choices } of parents)
    for (const choice of choices) {
      farthest = Math.max(farthest, distance + optionsAt(choice) - 1);
      // Its shortest overtake was counted when the branch was kept.
      search.planned += optionsAt(choice) - 2;
    }
  Object.assign(search, { parents, children: [], farthest, cursor: { distance: 1, parent: 0, choice: 0 } });
  return true;
}
