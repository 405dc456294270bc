import { listSome } from '../print/print-text.ts';
import { printValue } from '../print/print-value.ts';
import { WaitQueue } from './wait-queue.ts';

export interface Barrier<Name extends string = string> {
  /** Records one event. It counts until a wait uses it up. */
  open(name: Name): void;
  /** Resolves to true when all these events have come, and uses them up. At the time-out: false, and it uses none. */
  wait(names: Name | readonly Name[], timeout?: number): Promise<boolean>;
}

function checkName(caller: string, name: unknown): void {
  if (typeof name !== 'string') throw new TypeError(`${caller} needs an event's name, not ${printValue(name)}.`);
}

/** Named events that one piece of work opens and another waits for. */
export function barrier<Name extends string = string>(): Barrier<Name> {
  const opened = new Map<Name, number>();
  const queue = new WaitQueue();
  const countOf = (counts: Map<Name, number>, name: Name): number => counts.get(name) ?? 0;
  return {
    open(name) {
      checkName('barrier.open()', name);
      queue.expireOverdue();
      opened.set(name, countOf(opened, name) + 1);
      queue.changed();
    },
    wait(names, timeout = Infinity) {
      const wanted = new Map<Name, number>();
      for (const name of [names].flat() as Name[]) {
        checkName('barrier.wait()', name);
        wanted.set(name, countOf(wanted, name) + 1);
      }
      const lacking = (): [Name, number][] =>
        [...wanted].flatMap(([name, count]) =>
          countOf(opened, name) < count ? [[name, count - countOf(opened, name)]] : [],
        );
      return queue.wait('barrier.wait()', timeout, {
        key: JSON.stringify([...wanted]),
        tryPass() {
          if (lacking().length > 0) return false;
          for (const [name, count] of wanted) opened.set(name, countOf(opened, name) - count);
          return true;
        },
        describeMissing: () =>
          listSome(lacking(), ([name, count]) => `${printValue(name)}${count > 1 ? ` (${count} times)` : ''}`).join(
            ', ',
          ),
      });
    },
  };
}
