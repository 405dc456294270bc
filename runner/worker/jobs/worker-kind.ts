import { profileNamed } from '../../dialects/profiles.ts';
import { type WorkerKind, workerKindFor } from '../../protocol.ts';
import { isolationAskedBy } from '../directive.ts';
import type { WorkerRuntime } from '../runtime.ts';
import { dialectOf } from './prepare-file.ts';

/** The kind of worker that a file is to run in. Undefined if it cannot be read, which loading it will report. */
export function workerKindOf(path: string, { loader, setup: { settings } }: WorkerRuntime): WorkerKind | undefined {
  try {
    const file = loader.compiler.compile(path);
    return workerKindFor(settings, profileNamed(dialectOf(file, settings))?.pool, isolationAskedBy(file.source));
  } catch {
    return undefined;
  }
}
