import type { TestStatus } from '../../src/events.ts';
import type { Results } from './results.ts';
import type { TestResult } from './test-result.ts';

/** Groups in the order of their first members. */
export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, [Item, ...Item[]]> {
  const groups = new Map<string, [Item, ...Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function countOf(tests: TestResult[], ...statuses: TestStatus[]): number {
  return tests.filter(({ status }) => statuses.includes(status)).length;
}

export function durationOf(tests: TestResult[]): number {
  return tests.reduce((sum, { duration }) => sum + duration, 0);
}

/** When the first of these tests started, in ISO 8601. */
export function timestampOf(tests: TestResult[], { start }: Results): string {
  const at = tests.reduce((first, result) => Math.min(first, result.at), Infinity);
  return new Date(Date.parse(start.startedAt) + at).toISOString();
}

export function skipMessageOf({ status, skipReason }: TestResult): string {
  return skipReason || status;
}
