import { readFileSync } from 'node:fs';

/** The text of a file in cases/. */
export function caseText(name: string): string {
  return readFileSync(new URL(`cases/${name}`, import.meta.url), 'utf8');
}

/** Each test's last `testEnd`, by full name. */
export function endsOf(events) {
  return Object.fromEntries(events.filter(({ type }) => type === 'testEnd').map((end) => [end.test.fullName, end]));
}
