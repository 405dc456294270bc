import type { Profile } from '../../dialects/common/profile.ts';
import { profileNamed } from '../../dialects/profiles.ts';
import type { Job } from '../../plan/job.ts';
import { type WorkerKind, workerKindFor } from '../../protocol.ts';
import { isolationAskedBy } from '../directive.ts';
import { importsOwnTest, profileOf } from '../file-profile.ts';
import type { WorkerRuntime } from '../runtime.ts';

/** Where and by what a file is to be run. */
export interface Needs {
  readonly kind: WorkerKind;
  /** The profile whose engine runs its tests, if the kernel does not. */
  readonly engine: Profile | undefined;
  readonly hasDirective?: boolean;
}

/** Undefined if the file cannot be read, which loading it will report. */
export function needsOf(
  path: string,
  { loader, setup: { settings } }: WorkerRuntime,
  usesKernel = false,
): Needs | undefined {
  try {
    const file = loader.compiler.compile(path);
    const { profile } = profileOf(file, settings, loader.layout.packages, usesKernel);
    const directive = isolationAskedBy(file.source);
    // Snapshots and `expect` keep their books for one file at a time.
    const usesCompat = file.transformed.shape.imports.some(({ specifier }) => specifier === 'tmock/compat');
    const engine = profile?.hasEngine && !usesKernel && !usesCompat && !importsOwnTest(file) ? profile : undefined;
    return { kind: workerKindFor(settings, profile?.pool, directive), engine, hasDirective: directive !== undefined };
  } catch {
    return undefined;
  }
}

export function needsOfJob(job: Job, runtime: WorkerRuntime): Needs | undefined {
  const { settings } = runtime.setup;
  const profile = profileNamed(settings.dialect);
  if (job.group) return { kind: workerKindFor(settings, profile?.pool), engine: profile };
  return needsOf(job.path, runtime, job.usesKernel);
}
