import assert from 'node:assert/strict';

export function manifest(major: number | string, script = 'vitest run') {
  return JSON.stringify({ type: 'module', scripts: { test: script }, devDependencies: { vitest: String(major) } });
}

/** The status of each entry of a run, by its project and full name. */
export function statusesOf({ events }): Record<string, string> {
  const ends = events.filter(({ type, willRetry }) => type === 'testEnd' && !willRetry);
  return Object.fromEntries(
    ends.map(({ test, status }) => [[test.project, test.fullName].filter(Boolean).join('|'), status]),
  );
}

/** Asserts that `count` entries were reported, and that all but `failing` passed. */
export function assertOnlyFailing(run, count: number, failing: readonly string[]) {
  const statuses = Object.entries(statusesOf(run));
  const others = statuses.filter(([, status]) => status !== 'passed').map(([name]) => name);
  assert.deepEqual(others.sort(), failing.toSorted(), run.stdout + run.stderr);
  assert.equal(statuses.length, count, run.stdout + run.stderr);
}
