import { inProject, type RunEvent } from '../../src/events.ts';

/** Workers know a file only by its path. This tells its events from those of the same file in another project. */
export function eventInProject(event: RunEvent, project: string): RunEvent {
  const test = 'test' in event && event.test ? { test: inProject(event.test, project) } : undefined;
  return { ...event, ...test, ...('file' in event && { project }) };
}
