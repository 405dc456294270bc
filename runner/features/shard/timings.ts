import { readEventFile } from '../../../reporters/ndjson/read.ts';
import { ReportError } from '../../../reporters/output/report-error.ts';
import { fileKey } from '../../../src/events.ts';
import { UsageError } from '../../system/usage-error.ts';

/** The milliseconds that earlier runs spent on each file, and on each test by its id. */
export interface Timings {
  readonly files: ReadonlyMap<string, number>;
  readonly tests: ReadonlyMap<string, number>;
}

/** Adds up the `ndjson` reports, which may be those of one run's shards. */
export function readTimings(paths: readonly string[]): Timings {
  const files = new Map<string, number>();
  const tests = new Map<string, number>();
  try {
    for (const path of paths.toSorted())
      for (const event of readEventFile(path)) {
        if (event.type === 'fileEnd') files.set(fileKey(event), (files.get(fileKey(event)) ?? 0) + event.duration);
        if (event.type === 'testEnd') tests.set(event.test.id, (tests.get(event.test.id) ?? 0) + event.duration);
      }
  } catch (error) {
    throw error instanceof ReportError ? new UsageError(`--timings: ${error.message}`) : error;
  }
  return { files, tests };
}
