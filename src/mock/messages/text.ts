import { expectedAndActual } from '../../assert/mismatch.ts';
import { printBriefly } from '../../print/print-briefly.ts';
import { count, indent } from '../../print/print-text.ts';
import { printValue } from '../../print/print-value.ts';
import { timesText } from '../state/cardinality.ts';
import type { ExpectationState } from '../state/expectation-state.ts';
import { openPrerequisites, unsettledPrerequisites } from '../state/order.ts';

const MOST_PREREQUISITES = 3;

export function printCall(name: string, args: readonly unknown[]): string {
  return `${name}(${args.map((arg) => printValue(arg)).join(', ')})`;
}

/** A call with its large arguments cut short. */
export function printCallBriefly(name: string, args: readonly unknown[]): string {
  return `${name}(${args.map(printBriefly).join(', ')})`;
}

/** The lines that give the call whole, if `printCallBriefly` cuts it. */
export function callInFull(name: string, args: readonly unknown[]): string[] {
  const full = printCall(name, args);
  return full === printCallBriefly(name, args) ? [] : ['The call in full:', indent(full)];
}

/** The lines that give the expectation whole, if its signature cuts it. */
export function expectationInFull({ target, pattern, signature }: ExpectationState): string[] {
  const full = `${target.name}(${pattern.describe({ briefly: false })})`;
  return full === signature ? [] : ['The expectation in full:', indent(full)];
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

function wanted({ cardinality, window, until }: ExpectationState): string {
  const times = cardinality.describe();
  const parts = [
    times === 'never' ? 'never called' : `called ${times}`,
    window?.describe(),
    until && `until ${until.signature}`,
  ];
  return parts.filter(Boolean).join(', ');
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

/** Which prerequisites are still open or, if none is, which have calls that have not settled. */
export function waitingFor(expectation: ExpectationState): string {
  const open = openPrerequisites(expectation);
  if (open.length > 0) return notSatisfied(open);
  const describe = ({ label, unsettled }: ExpectationState): string => `${label} (${count(unsettled, 'call')} pending)`;
  const list = listOf(unsettledPrerequisites(expectation), MOST_PREREQUISITES, describe);
  return `a prerequisite has been called, but has not settled:\n${indent(list)}`;
}

function notSatisfied(open: ExpectationState[]): string {
  const describe = (prerequisite: ExpectationState): string => {
    const sequence = prerequisite.dependents?.map((next) => next.prerequisites?.get(prerequisite)).find(Boolean);
    return `${prerequisite.label}${sequence ? `, in sequence '${sequence}'` : ''} (${countsInLine(prerequisite)})`;
  };
  const subject = open.length === 1 ? 'a prerequisite is' : `${open.length} prerequisites are`;
  return `${subject} not satisfied:\n${indent(listOf(open, MOST_PREREQUISITES, describe))}`;
}
