import { join } from 'node:path';
import { fileEntry } from '../../../src/events.ts';
import type { Host } from '../../../src/scope/host.ts';
import { FileRun } from '../../../src/suite/file-run.ts';
import type { LoadedListener } from '../../../src/suite/listeners.ts';
import type { FileEnvironment } from '../../../src/suite/observer.ts';
import type { CollectedTest } from '../../../src/suite/tree.ts';
import type { OpenedFile } from '../../dialects/common/opened-file.ts';
import type { Namespace } from '../../loader/interop.ts';
import { Registry } from '../../loader/modules/registry.ts';
import type { Job, JobFile } from '../../plan/job.ts';
import { saveBundleCode } from '../../system/bundles.ts';
import { CompatHost } from '../compat-host.ts';
import { awaitDebugger } from '../debugging/inspector.ts';
import { isolationAskedBy } from '../directive.ts';
import { PROCESS_CURE, refuse } from '../guards/refusal.ts';
import { createImportReporter } from '../import-reporter.ts';
import { TIMER_GRACE } from '../isolation/event-loop.ts';
import { loadListeners } from '../load-listeners.ts';
import type { WorkerRuntime } from '../runtime.ts';
import { lineOf, placesOf } from './choose-tests.ts';
import { type Exploring, exploringOf } from './exploring.ts';
import type { JobObserver } from './job-observer.ts';
import { createHost } from './kernel-host.ts';
import { prepareFile } from './prepare-file.ts';

const MIN_LOAD_TIMEOUT = 3000;

/** The parts of one job that are the same whoever runs its tests, from a new registry to a clean worker. */
export class JobRun {
  readonly registry: Registry;
  readonly #host: Host;
  readonly #exploring: Exploring;
  readonly #listeners: LoadedListener[] = [];
  readonly #files = new Map<string, FileRun>();
  #opened: OpenedFile | undefined;

  constructor(
    readonly job: Job,
    readonly observer: JobObserver,
    readonly runtime: WorkerRuntime,
    death: Host['death'],
  ) {
    const { channel, loader, setup } = runtime;
    const { timeout } = setup.settings;
    if (setup.reportsImports) {
      const report = createImportReporter(channel);
      loader.resolver.observer = report;
      loader.transforms?.reportWatched((path) => report({ kind: 'file', id: path, path }));
    }
    runtime.coverage?.startJob(loader, setup.settings);
    this.registry = new Registry(loader);
    this.#host = createHost(runtime, death);
    this.#exploring = exploringOf(job, setup.settings, observer);
    observer.loadTimeout = timeout === 0 ? 0 : Math.max(2 * timeout, MIN_LOAD_TIMEOUT);
  }

  environmentOf(file: string): FileEnvironment {
    const { timeout, retries, forbidOnly, alsoRunDisabled } = this.runtime.setup.settings;
    const { iteration, seed } = this.job;
    const options = { file, iteration, seed, timeout, retries, forbidOnly, alsoRunDisabled };
    return { host: this.#host, ...this.#exploring, listeners: this.#listeners, options };
  }

  /** Makes `file` the one that the kernel and the worker take to be running. */
  open({ path, file }: JobFile): FileRun {
    const { registry, runtime } = this;
    const run = new FileRun(this.environmentOf(file));
    this.#files.set(path, run);
    runtime.current = {
      registry,
      run,
      path,
      compat: new CompatHost({ ...this.job, path, file }, run.collector, runtime),
    };
    return run;
  }

  /** Gives the open file its surroundings. */
  async prepare(path: string, offersGlobals: boolean): Promise<void> {
    const { loader, setup, isolation, channel } = this.runtime;
    const { settings } = setup;
    if (settings.inspectBrk && !this.job.listOnly && awaitDebugger(settings))
      loader.compiler.compile(this.job.path).prepareForDebugger(true);
    const file = loader.compiler.peek(path) ?? loader.compiler.compile(path);
    // Under a debugger one process serves many files, but none after one that wants its own.
    if (isolationAskedBy(file.source) === 'process') isolation.markDirty();
    if (channel.kind === 'thread' && settings.execArgv.length > 0)
      refuse(`A worker thread cannot be given Node's flags (${settings.execArgv.join(' ')}).\n${PROCESS_CURE}`);
    this.#opened = await prepareFile(file, this.runtime, offersGlobals);
  }

  async loadSetupFiles(): Promise<void> {
    const { registry, runtime } = this;
    const { settings } = runtime.setup;
    if (this.#opened) await this.#opened.setUp(settings.setupFiles);
    else for (const name of settings.setupFiles) await this.import(name);
    if (settings.snapshotSerializers) await runtime.current?.compat.addSerializers(registry);
    if (settings.listeners.length > 0) this.#listeners.push(...(await loadListeners(registry, settings)));
  }

  /** A module that the configuration names. */
  import(specifier: string): Promise<Namespace> {
    return this.registry.import(specifier, join(this.runtime.setup.settings.configDir, 'package.json'));
  }

  /** Ends loading, and tells the main thread what is selected. Gives those of the tests that are to run now. */
  announce(tests: readonly CollectedTest[]): CollectedTest[] {
    const { job, observer } = this;
    observer.loadTimeout = undefined;
    if (this.runtime.setup.locations) for (const { info, node } of tests) info.line = lineOf(node, info.file);
    const places = job.resume && placesOf(tests, job.resume.locate);
    observer.collected(
      tests.map(({ info }) => info),
      places,
    );
    const done = new Set(job.resume?.done);
    return tests.filter(({ info }) => !done.has(info.id));
  }

  /**
   * Gives leftover work its time, if it `waits`, and blames `file` if that hangs. Resolves to whether the worker is fit
   * for another job.
   */
  async finish(file: string, waits = true, atEnd?: () => void): Promise<boolean> {
    const { job, observer, runtime } = this;
    const { channel, loader, isolation, coverage } = runtime;
    const { settings } = runtime.setup;
    const { timeout } = settings;
    observer.loadTimeout = undefined;
    if (waits) observer.step(fileEntry(file), 'Work that the file left running', timeout && timeout + 2 * TIMER_GRACE);
    if (this.#opened?.cancelsTimers && settings.sharedPackages.length === 0) isolation.cancelTimers();
    // The first load of the file has waited for its timers.
    const grace = job.revisit ? 0 : TIMER_GRACE;
    const leftovers = waits ? await isolation.eventLoop.settle(grace) : { timers: new Set([]), busy: true };
    atEnd?.();
    for (const run of [...this.#files.values()].reverse()) run.end();

    coverage?.children.stop();
    runtime.current = undefined;
    runtime.engineModules = undefined;
    runtime.exitGuard.onUncaught = undefined;
    if (runtime.processState?.restore() === false) isolation.markDirty();
    const isFit = runtime.reset(leftovers);
    const unmeasured = settings.coverage.inSourceGuard ? [] : this.#files.keys();
    const holdsCounts = coverage && runtime.withTimeoutPaused(() => coverage.endJob(unmeasured, isFit));
    loader.compiler.tidy();
    if (!job.listOnly && !coverage && !settings.debugging) saveBundleCode(settings);
    observer.ended = true;
    const unfinished = observer.hasPostponed || Boolean(job.revisit ?? job.isRestOfFile);
    channel.send({ type: 'jobEnd', dirty: !isFit, unfinished: unfinished || undefined, holdsCounts });
    return isFit && !unfinished;
  }
}
