import { recordFailure } from '../../../src/scope/failure.ts';
import { chooseTests } from './choose-tests.ts';
import { testsToRevisit } from './exploring.ts';
import type { JobRun } from './job-run.ts';

/** Runs one file whose tests are the kernel's. Resolves to whether it has left the worker ready for the next. */
export async function runKernelJob(jobRun: JobRun): Promise<boolean> {
  const { job, registry, runtime } = jobRun;
  const run = jobRun.open(job);
  const { typecheck } = runtime.setup.settings.adopted ?? {};
  const hasTypeTests = typecheck?.files.includes(job.path);
  const isRun = !hasTypeTests || typecheck?.alsoRun.includes(job.path);
  const declared = await run.collect(async () => {
    if (isRun) {
      await jobRun.prepare(job.path, true);
      await jobRun.loadSetupFiles();
      await registry.importFile(job.path);
    }
    if (typecheck && hasTypeTests)
      await (await import('../type-tests/declare.ts')).declareTypeTests(job, typecheck, run.collector, runtime);
  });
  const { tests, problem } = chooseTests(
    { root: run.collector.root, tests: declared },
    job,
    job,
    runtime.setup.settings,
  );
  // The compiler checks the whole of a file, which therefore needs no test.
  if (problem && !run.hasFailedOrSkipped && (isRun || declared.length > 0)) recordFailure(problem, { site: {} });
  const due = jobRun.announce(job.revisit ? testsToRevisit(tests, job.revisit) : tests);
  await (job.listOnly ? run.tearDown() : run.run(due));
  return jobRun.finish(job.file);
}
