import type { TestInfo } from '../../src/events.ts';
import { oneLine } from './printable.ts';

/** `text` after the name of its project, if it has one. */
export function withProject(text: string, { project }: Pick<TestInfo, 'project'>): string {
  return project === undefined ? text : `[${project}] ${text}`;
}

/** How a report names a test where no heading says which project it ran in. */
export function displayName(test: TestInfo): string {
  return oneLine(withProject(test.fullName, test));
}
