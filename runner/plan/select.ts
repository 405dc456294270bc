import { createFilter } from './filter.ts';

export interface Selection {
  readonly filter: string | undefined;
  readonly testNamePattern: string | undefined;
}

/** Whether `--filter` and `-t` both select a test. */
export function createSelector({ filter, testNamePattern }: Selection): (fullName: string) => boolean {
  const passesFilter = filter === undefined ? undefined : createFilter(filter);
  const expression = testNamePattern === undefined ? undefined : new RegExp(testNamePattern);
  return (fullName) => (passesFilter?.(fullName) ?? true) && (expression?.test(fullName) ?? true);
}
