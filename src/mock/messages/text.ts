import { expectedAndActual } from '../../assert/mismatch.ts';
import { indent } from '../../print/print-text.ts';
import { printValue } from '../../print/print-value.ts';
import { timesText } from '../state/cardinality.ts';
import type { ExpectationState } from '../state/expectation-state.ts';
import { openPrerequisites } from '../state/order.ts';

const MOST_PREREQUISITES = 3;

export function printCall(name: string, args: readonly unknown[]): string {
  return `${name}(${args.map((arg) => printValue(arg)).join(', ')})`;
}

/** The first `most` items, each on its own lines, and a count of the rest. */
export function listOf<T>(
  items: readonly T[],
  most: number,
  describe: (item: T) => string,
  total = items.length,
): string {
  const lines = items.slice(0, most).map(describe);
  if (total > lines.length) lines.push(`… and ${total - lines.length} more`);
  return lines.join('\n');
}

function wanted({ cardinality, window }: ExpectationState): string {
  const times = cardinality.describe();
  return `${times === 'never' ? 'never called' : `called ${times}`}${window ? `, ${window.describe()}` : ''}`;
}

function actual({ count }: ExpectationState): string {
  return count === 0 ? 'never called' : `called ${timesText(count)}`;
}

export function counts(expectation: ExpectationState): string {
  return expectedAndActual(wanted(expectation), actual(expectation));
}

export function countsInLine(expectation: ExpectationState): string {
  return `expected: ${wanted(expectation)}; actual: ${actual(expectation)}`;
}

/** Which prerequisites are still open. */
export function waitingFor(expectation: ExpectationState): string {
  const open = openPrerequisites(expectation);
  const describe = (prerequisite: ExpectationState): string => {
    const sequence = prerequisite.dependents?.map((next) => next.prerequisites?.get(prerequisite)).find(Boolean);
    return `${prerequisite.label}${sequence ? `, in sequence '${sequence}'` : ''} (${countsInLine(prerequisite)})`;
  };
  const subject = open.length === 1 ? 'a prerequisite is' : `${open.length} prerequisites are`;
  return `${subject} not satisfied:\n${indent(listOf(open, MOST_PREREQUISITES, describe))}`;
}
