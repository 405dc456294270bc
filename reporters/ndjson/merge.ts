import type { RunEndEvent, RunEvent, RunStartEvent, TestInfo } from '../../src/events.ts';
import { NOT_STARTED } from '../results/results.ts';
import { readEventFile } from './read.ts';
import { checkShards, nameOf, type ShardFault, type StoredRun } from './shards.ts';

interface OpenRun extends StoredRun {
  rest: Generator<RunEvent, void>;
}

function mergeStarts(starts: RunStartEvent[]): RunStartEvent {
  const { shard, ...first } = starts[0] ?? NOT_STARTED;
  const files = starts.reduce((sum, start) => sum + start.files, 0);
  return {
    ...first,
    startedAt: starts.map((start) => start.startedAt).sort()[0] ?? new Date().toISOString(),
    files: Math.min(files, shard?.files ?? files),
    workers: starts.reduce((sum, start) => sum + start.workers, 0),
    // The strictest setting holds, so that merging turns no failure into a pass.
    repeat: starts.find((start) => start.repeat !== 1)?.repeat ?? 1,
    failOnFlaky: starts.some((start) => start.failOnFlaky),
  };
}

function incompleteFault(run: StoredRun, end: RunEndEvent | undefined, running: string[]): ShardFault | undefined {
  const subject = run.start.shard ? `${run.path} (${nameOf(run)})` : run.path;
  if (end?.stoppedBy === 'SIGINT' || end?.stoppedBy === 'SIGTERM')
    return {
      name: `${nameOf(run)} was interrupted`,
      message: `${subject} was interrupted by ${end.stoppedBy}, so some of its tests did not run.`,
    };
  if (end) return undefined;
  const during = running.length > 0 ? `\nStill running: ${running.join(', ')}` : '';
  return { name: `${nameOf(run)} is cut off`, message: `${subject} is cut off: it ends before its run did.${during}` };
}

function* eventsOfFault({ name, message }: ShardFault, index: number, at: number): Generator<RunEvent> {
  const fullName = `merge.${name}`;
  const test: TestInfo = { id: `merge:${index}:${name}`, kind: 'run', file: '', suite: 'merge', name, fullName, index };
  const attempt = { test, iteration: 0, attempt: 0, at };
  yield { type: 'testStart', ...attempt };
  yield { type: 'testEnd', ...attempt, status: 'failed', duration: 0, failures: [{ message, fatal: true }] };
}

function* joinRuns(runs: OpenRun[], faults: ShardFault[]): Generator<RunEvent> {
  const start = mergeStarts(runs.map((run) => run.start));
  const end: RunEndEvent = { type: 'runEnd', duration: 0 };
  const firstRunWith = new Map<string, number>();
  let firstWorker = 0;
  yield start;

  for (const [number, run] of runs.entries()) {
    const seedOffset = run.start.seed - run.start.firstIteration;
    const running = new Map<string, string>();
    let ownEnd: RunEndEvent | undefined;
    for (const event of run.rest) {
      if (event.type === 'runEnd') {
        ownEnd = event;
        continue;
      }
      if ('test' in event && event.test && !run.start.shard) {
        // Whole runs, such as those of a monorepo's packages, may use one id for different tests.
        if (!firstRunWith.has(event.test.id)) firstRunWith.set(event.test.id, number);
        if (firstRunWith.get(event.test.id) !== number) event.test.id += `@${number}`;
      }
      if (event.type === 'fileStart' || event.type === 'fileEnd') event.worker += firstWorker;
      if (event.type === 'testStart') running.set(`${event.iteration} ${event.test.id}`, event.test.fullName);
      if (event.type === 'testEnd') running.delete(`${event.iteration} ${event.test.id}`);
      if (
        (event.type === 'testEnd' || event.type === 'lateFailure') &&
        seedOffset !== start.seed - start.firstIteration
      )
        event.seed ??= seedOffset + event.iteration;
      if ('duration' in event) end.duration = Math.max(end.duration, event.at + event.duration);
      yield event;
    }
    firstWorker += run.start.workers;
    end.duration = Math.max(end.duration, ownEnd?.duration ?? 0);
    if (ownEnd?.stoppedBy === 'failFast') end.stoppedBy = 'failFast';
    const fault = incompleteFault(run, ownEnd, [...running.values()]);
    if (fault) faults.push(fault);
  }

  for (const [index, fault] of faults.entries()) yield* eventsOfFault(fault, index, end.duration);
  yield end;
}

/** The events of one run, from the `ndjson` files of its shards. What is missing or doubled becomes a failed entry. */
export function* mergeEventFiles(paths: string[]): Generator<RunEvent> {
  const runs: OpenRun[] = [];
  const empty: ShardFault[] = [];
  try {
    for (const path of paths) {
      const rest = readEventFile(path);
      const start = rest.next().value;
      if (start?.type === 'runStart') runs.push({ path, start, rest });
      else empty.push({ name: `${path} is cut off`, message: `${path} is cut off: it holds no events.` });
    }
    const { accepted, faults } = checkShards(runs);
    yield* joinRuns(accepted, [...empty, ...faults]);
  } finally {
    for (const run of runs) run.rest.return();
  }
}
