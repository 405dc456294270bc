import type { Scope } from '../../../scope/scope.ts';
import type { Site } from '../../../scope/site.ts';
import type { TestNode } from '../../../suite/tree.ts';
import { nodeOf, perAttempt } from '../attempt.ts';
import { currentFile } from '../file.ts';
import { currentScope, perFile, recordFailure } from '../kernel.ts';

export interface Write {
  readonly path: string;
  readonly site: Site;
  /** Throws the reason if it cannot be done. */
  apply(): void;
}

function applyAll(writes: readonly Write[]): void {
  const file = currentFile('A snapshot');
  const written = new Map<string, number>();
  for (const { path, site, apply } of writes) {
    try {
      apply();
      written.set(path, (written.get(path) ?? 0) + 1);
    } catch (error) {
      recordFailure(`The snapshot was not written to ${file.shownPath(path)}: ${(error as Error).message}.`, { site });
    }
  }
  for (const [path, count] of written)
    currentScope()?.sink.notice('info', `Wrote ${count} snapshot${count === 1 ? '' : 's'} to ${file.shownPath(path)}.`);
}

/** The writes of failed attempts. A retry takes them back. */
const held = perFile(() => new Map<TestNode, Write[]>());

/** Each test writes as it ends, so a worker that dies later loses nothing. */
export const writesOf: (scope: Scope) => Write[] = perAttempt((scope) => {
  const writes: Write[] = [];
  scope.on('restore', () => (scope.failures.length > 0 ? held().set(nodeOf(scope), writes) : applyAll(writes)));
  return writes;
});

export function writeForFailedTests(): void {
  for (const [{ status }, writes] of held()) if (status === 'failed') applyAll(writes);
}
