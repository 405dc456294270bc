import { recordFailure } from '../../../src/scope/failure.ts';
import { chooseTests } from './choose-tests.ts';
import type { JobRun } from './job-run.ts';

/** Runs one file whose tests are the kernel's. Resolves to whether it has left the worker ready for the next. */
export async function runKernelJob(jobRun: JobRun): Promise<boolean> {
  const { job, registry, runtime } = jobRun;
  const run = jobRun.open(job);
  const declared = await run.collect(async () => {
    await jobRun.prepare(job.path, true);
    await jobRun.loadSetupFiles();
    await registry.importFile(job.path);
  });
  const { tests, problem } = chooseTests(
    { root: run.collector.root, tests: declared },
    job,
    job,
    runtime.setup.settings,
  );
  if (problem && !run.hasFailedOrSkipped) recordFailure(problem, { site: {} });
  const due = jobRun.announce(tests);
  if (!job.listOnly) await run.run(due);
  return jobRun.finish(job.file);
}
