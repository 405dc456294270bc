import type { Job, JobFile } from './job.ts';

function groupOf(jobs: readonly Job[], shared: readonly JobFile[]): Job {
  const { path, file, project, iteration, seed, listOnly } = jobs[0] as Job;
  const run = jobs.map(({ path, file, only, indexes, divided }) => ({ path, file, only, indexes, divided }));
  const all = [...shared.filter((one) => one.project === project), ...run];
  const load = new Map(all.map(({ path, file }) => [path, { path, file }]));
  return { path, file, project, iteration, seed, listOnly, group: { load: [...load.values()], run } };
}

/**
 * Makes one job of the jobs that an iteration has for a project with `shared` files. It loads all of those, because a
 * file that runs may need what the others set up. Any other job is passed on at once.
 */
export function* groupJobs(jobs: Iterable<Job>, shared: readonly JobFile[]): Generator<Job> {
  const open = new Map(shared.map(({ project }): [string | undefined, Job[]] => [project, []]));
  function* close(): Generator<Job> {
    for (const waiting of open.values()) if (waiting.length > 0) yield groupOf(waiting.splice(0), shared);
  }
  let iteration: number | undefined;
  for (const job of jobs) {
    if (job.iteration !== iteration) yield* close();
    ({ iteration } = job);
    const waiting = job.group ? undefined : open.get(job.project);
    if (waiting) waiting.push(job);
    else yield job;
  }
  yield* close();
}

/** The files whose tests a job runs. */
export function filesOf(job: Job): readonly JobFile[] {
  return job.group?.run ?? [job];
}

/** What is left of a group without some of its files, if that runs any. */
export function without(job: Job, isDropped: (file: JobFile) => boolean): Job | undefined {
  const [load = [], run = []] = [job.group?.load, job.group?.run].map((all) => all?.filter((one) => !isDropped(one)));
  return run[0] && { ...job, path: run[0].path, file: run[0].file, group: { load, run } };
}
