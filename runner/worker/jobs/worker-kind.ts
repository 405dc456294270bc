import { type WorkerKind, workerKindFor } from '../../protocol.ts';
import { isolationAskedBy } from '../directive.ts';
import { profileOf } from '../file-profile.ts';
import type { WorkerRuntime } from '../runtime.ts';

/** The kind of worker that a file is to run in. Undefined if it cannot be read, which loading it will report. */
export function workerKindOf(path: string, { loader, setup: { settings } }: WorkerRuntime): WorkerKind | undefined {
  try {
    const file = loader.compiler.compile(path);
    return workerKindFor(
      settings,
      profileOf(file, settings, loader.layout.packages).profile?.pool,
      isolationAskedBy(file.source),
    );
  } catch {
    return undefined;
  }
}
