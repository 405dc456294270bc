import { causeOf } from '../../../reporters/output/report-error.ts';
import { closeSync, openSync, rmSync } from '../../system/real-fs.ts';
import { UsageError } from '../../system/usage-error.ts';

const MARKERS = ['GTEST_SHARD_STATUS_FILE', 'TEST_SHARD_STATUS_FILE', 'TEST_PREMATURE_EXIT_FILE'];

/** Tells Bazel that tmock can shard and that it has started. The result tells it that tmock ended as it meant to. */
export function touchMarkerFiles(env: NodeJS.ProcessEnv): () => void {
  for (const variable of MARKERS) {
    const path = env[variable];
    try {
      if (path) closeSync(openSync(path, 'w'));
    } catch (error) {
      throw new UsageError(`Cannot write ${path}, which ${variable} names: ${causeOf(error)}.`);
    }
  }
  const started = env.TEST_PREMATURE_EXIT_FILE;
  return () => {
    if (started) rmSync(started, { force: true });
  };
}
