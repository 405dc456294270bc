import { join } from 'node:path';
import { fileEntry, inProject } from '../../../src/events.ts';
import { failureAt, recordFailure } from '../../../src/scope/failure.ts';
import type { Host } from '../../../src/scope/host.ts';
import { framesOf } from '../../../src/scope/site.ts';
import { FileRun } from '../../../src/suite/file-run.ts';
import type { LoadedListener } from '../../../src/suite/listeners.ts';
import type { CollectedTest, TestNode } from '../../../src/suite/tree.ts';
import { Registry } from '../../loader/modules/registry.ts';
import { orderTests } from '../../plan/order.ts';
import { createSelector } from '../../plan/select.ts';
import type { Job, Place } from '../../protocol.ts';
import type { Settings } from '../../settings/settings.ts';
import { saveBundleCode } from '../../system/bundles.ts';
import { CompatHost } from '../compat-host.ts';
import { awaitDebugger } from '../debugging/inspector.ts';
import { isolationAskedBy } from '../directive.ts';
import { PROCESS_CURE, refuse } from '../guards/refusal.ts';
import { createImportReporter } from '../import-reporter.ts';
import { TIMER_GRACE } from '../isolation/event-loop.ts';
import { loadListeners } from '../load-listeners.ts';
import type { WorkerRuntime } from '../runtime.ts';
import type { JobObserver } from './job-observer.ts';
import { createHost } from './kernel-host.ts';
import { prepareFile } from './prepare-file.ts';

const MIN_LOAD_TIMEOUT = 3000;

async function loadFile(
  job: Job,
  registry: Registry,
  listeners: LoadedListener[],
  runtime: WorkerRuntime,
): Promise<void> {
  const { loader, setup, isolation, current } = runtime;
  if (setup.settings.inspectBrk && !job.listOnly && awaitDebugger(setup.settings))
    loader.compiler.compile(job.path).prepareForDebugger(true);
  const file = loader.compiler.peek(job.path) ?? loader.compiler.compile(job.path);
  // Under a debugger one process serves many files, but none after one that wants its own.
  if (isolationAskedBy(file.source) === 'process') isolation.markDirty();
  if (runtime.channel.kind === 'thread' && setup.settings.execArgv.length > 0) {
    const flags = setup.settings.execArgv.join(' ');
    refuse(`A worker thread cannot be given Node's flags (${flags}).\n${PROCESS_CURE}`);
  }
  await prepareFile(file, runtime);
  for (const name of setup.settings.setupFiles)
    await registry.import(name, join(setup.settings.configDir, 'package.json'));
  if (setup.settings.snapshotSerializers) await current?.compat.addSerializers(registry);
  if (setup.settings.listeners.length > 0) listeners.push(...(await loadListeners(registry, setup.settings)));
  await registry.importFile(job.path);
}

function chooseTests(run: FileRun, declared: CollectedTest[], job: Job, settings: Settings): CollectedTest[] {
  const selects = createSelector(settings);
  const only = job.only && new Set(job.only);
  const indexes = job.indexes && new Set(job.indexes);
  const ordered = orderTests(run.collector.root, declared, settings.shuffle ? job.seed : undefined);
  const selected = ordered.filter(selects);
  if (job.divided !== undefined && job.divided !== selected.length && !run.hasFailedOrSkipped) {
    const message = `${job.file} declared other tests when it was divided into shards.\nUse --shard-by file.`;
    recordFailure(message, { site: {} });
  }
  // The child of a death test is given its id by another worker, which knows no projects.
  const isNamed = (info: CollectedTest['info']): boolean =>
    !only || only.has(info.id) || only.has(inProject(info, job.project).id);
  return selected.filter(({ info }) => isNamed(info) && (indexes?.has(info.index) ?? true));
}

/** A pattern's test may be written in another file. Its line in this one is then that of its instantiation. */
function lineOf(node: TestNode, file: string): number | undefined {
  for (const { site } of [node, ...node.suite.lineage.toReversed()]) {
    const frame = framesOf(site).find((candidate) => candidate.file === file);
    if (frame) return frame.line;
  }
  return undefined;
}

function placesOf(tests: readonly CollectedTest[], ids: readonly string[]): Record<string, Place> {
  const wanted = tests.filter(({ info }) => ids.includes(info.id));
  return Object.fromEntries(wanted.map(({ info, node }) => [info.id, failureAt('', true, framesOf(node.site))]));
}

/** Runs one file. Resolves to whether it has left the worker ready for the next. */
export async function runJob(
  job: Job,
  observer: JobObserver,
  runtime: WorkerRuntime,
  death: Host['death'],
): Promise<boolean> {
  const { channel, loader, isolation, setup } = runtime;
  const { settings } = setup;

  const { timeout, retries, forbidOnly, alsoRunDisabled } = settings;
  const { file, iteration, seed } = job;
  const listeners: LoadedListener[] = [];
  const run = new FileRun({
    host: createHost(runtime, death),
    observer,
    listeners,
    options: { file, iteration, seed, timeout, retries, forbidOnly, alsoRunDisabled },
  });
  if (setup.reportsImports) loader.resolver.observer = createImportReporter(channel);
  const registry = new Registry(loader);
  runtime.current = { registry, run, path: job.path, compat: new CompatHost(job, run.collector, runtime) };

  observer.loadTimeout = timeout === 0 ? 0 : Math.max(2 * timeout, MIN_LOAD_TIMEOUT);
  const declared = await run.collect(() => loadFile(job, registry, listeners, runtime));
  observer.loadTimeout = undefined;
  if (
    declared.length === 0 &&
    !run.hasFailedOrSkipped &&
    !settings.passWithNoTests &&
    !settings.adopted?.allowsEmptyFiles
  )
    recordFailure(`${file} declares no tests.\nAdd one, exclude the file, or pass --pass-with-no-tests.`, { site: {} });

  const tests = chooseTests(run, declared, job, settings);
  if (setup.locations) for (const { info, node } of tests) info.line = lineOf(node, file);
  const places = job.resume && placesOf(tests, job.resume.locate);
  channel.send({ type: 'collected', tests: tests.map(({ info }) => info), places });

  const done = new Set(job.resume?.done);
  if (!job.listOnly) await run.run(tests.filter(({ info }) => !done.has(info.id)));
  observer.step(fileEntry(file), 'Work that the file left running', timeout === 0 ? 0 : timeout + 2 * TIMER_GRACE);
  const leftovers = await isolation.eventLoop.settle();
  run.end();

  runtime.current = undefined;
  if (runtime.processState?.restore() === false) isolation.markDirty();
  const isFit = runtime.reset(leftovers);
  const { coverage } = runtime;
  if (coverage)
    channel.send({ type: 'coverage', scripts: runtime.withTimeoutPaused(() => coverage.take(loader, job.path)) });
  loader.compiler.tidy();
  if (!job.listOnly && !coverage && !settings.debugging) saveBundleCode(settings);
  observer.ended = true;
  channel.send({ type: 'jobEnd', dirty: !isFit });
  return isFit;
}
