import { fileEntry } from '../../../src/events.ts';
import { recordFailure } from '../../../src/scope/failure.ts';
import type { Engine, EngineModule } from '../../../src/suite/engine.ts';
import { fileSuiteName, hookEntry } from '../../../src/suite/naming.ts';
import { failureFromThrown } from '../../../src/suite/thrown.ts';
import type { CollectedTest, SuiteNode } from '../../../src/suite/tree.ts';
import type { Profile } from '../../dialects/common/profile.ts';
import { filesOf } from '../../plan/groups.ts';
import type { JobFile } from '../../plan/job.ts';
import { createSelector } from '../../plan/select.ts';
import { displayPath } from '../../system/paths.ts';
import { chooseTests, lineOf } from './choose-tests.ts';
import type { JobRun } from './job-run.ts';
import { needsOf } from './needs.ts';

const MIN_LOAD_TIMEOUT = 10_000;

function hasDeclarations({ children, hooks }: SuiteNode): boolean {
  return children.length > 0 || Object.values(hooks).some((ofKind) => ofKind.length > 0);
}

/** A job whose tests are declared to a profile's engine. All its files load into one registry before any test runs. */
export class EngineJob {
  readonly #jobRun: JobRun;
  readonly #profile: Profile;
  /** The paths of the files that have loaded without fault. */
  readonly #loaded = new Set<string>();
  readonly #ownExitListeners = process.rawListeners('exit');
  #isLeftOut = false;

  constructor(jobRun: JobRun, profile: Profile) {
    this.#jobRun = jobRun;
    this.#profile = profile;
  }

  /** Resolves to whether it has left the worker ready for the next job. */
  async run(): Promise<boolean> {
    const jobRun = this.#jobRun;
    const { job, runtime } = jobRun;
    // These runners set no limit to loading, and have a short one for tests.
    jobRun.observer.loadTimeout &&= Math.max(jobRun.observer.loadTimeout, MIN_LOAD_TIMEOUT);
    const files = this.#filesToLoad();
    const engine = files.length > 0 ? await this.#load(files) : undefined;
    if (this.#isLeftOut) {
      runtime.isolation.markDirty();
      return jobRun.finish(job.file, false);
    }
    const selected = engine ? this.#select(engine) : [];
    const tests = engine?.order?.(selected, runtime.setup.settings.shuffle) ?? selected;
    const due = jobRun.announce(tests);
    if (!job.listOnly) await engine?.run(due);
    const last = due.at(-1)?.info.file ?? filesOf(job).findLast(({ path }) => this.#loaded.has(path))?.file;
    if (!engine || !last || job.listOnly) return jobRun.finish(job.file, false);
    return jobRun.finish(last, !engine.exitsAtOnce, () => this.#callExitListeners(engine, last));
  }

  /** Under these runners the tests have the process to themselves, and may check or clean up when it exits. */
  #callExitListeners(engine: Engine, file: string): void {
    const { observer } = this.#jobRun;
    const entry = fileEntry(file);
    for (const listener of process.rawListeners('exit'))
      try {
        if (!this.#ownExitListeners.includes(listener)) listener.call(process, 0);
      } catch (thrown) {
        observer.failure(entry, failureFromThrown(thrown, undefined, "A listener for the process's exit threw "));
      }
    if (engine.heedsExitCode && Number(process.exitCode))
      observer.failure(entry, { message: `The file has set process.exitCode to ${process.exitCode}.`, fatal: true });
  }

  /** Leaves out those of a group that are for another profile or worker. */
  #filesToLoad(): JobFile[] {
    const { job, runtime } = this.#jobRun;
    const { root, adopted, dialect } = runtime.setup.settings;
    const firstPaths = (dialect === this.#profile.name && adopted?.firstFiles) || [];
    if (!job.group) {
      const first = firstPaths.filter((path) => path !== job.path);
      return [...first.map((path) => ({ path, file: displayPath(root, path) })), job];
    }
    return job.group.load.filter(({ path, file }) => {
      const needs = needsOf(path, runtime);
      const belongs = !needs || (needs.engine === this.#profile && !needs.hasDirective);
      if (!belongs) runtime.channel.send({ type: 'leftOut', file, usesKernel: false });
      return belongs;
    });
  }

  /** Undefined if the set-up that all files need has failed. */
  async #load(files: readonly JobFile[]): Promise<Engine | undefined> {
    const jobRun = this.#jobRun;
    let engine: Engine | undefined;
    for (const file of files) {
      const run = jobRun.open(file);
      await run.collect(async () => {
        engine ??= await this.#start(file);
        await engine.load(file, () => jobRun.registry.importFile(file.path));
        if (file === files.at(-1)) await this.#finishLoading(engine, file);
      });
      if (!engine) return undefined;
      if (hasDeclarations(run.collector.root)) this.#leaveToKernel(file, engine);
      else if (!run.hasFailedOrSkipped) this.#loaded.add(file.path);
    }
    return engine;
  }

  async #start(first: JobFile): Promise<Engine> {
    const jobRun = this.#jobRun;
    const { runtime, observer } = jobRun;
    const { adopted, dialect, timeout } = runtime.setup.settings;
    const { name } = this.#profile;
    // A hang here is not this file's, so the job is not tried again without it.
    observer.step(hookEntry(first.file, fileSuiteName(first.file), 'set-up', 0), 'Loading the set-up files', 0);
    const module: EngineModule = await import(`../../../src/dialects/${name}/engine.ts`);
    // A file that only borrows from this runner shows that by declaring its tests through the project's globals.
    await jobRun.prepare(first.path, dialect !== name);
    const engine = module.createEngine(
      {
        options: (dialect === name && adopted?.engineOptions) || {},
        isListing: jobRun.job.listOnly === true,
        environmentOf: (file) => jobRun.environmentOf(file),
        import: (specifier) => jobRun.import(specifier),
        require: (specifier) => jobRun.registry.require(specifier, first.path),
        discover: (test, isSubtest) => this.#discover(test, isSubtest),
        runsDryWithin: (ms) => {
          observer.step(fileEntry(first.file), 'Work that the file left running', timeout && timeout + ms);
          return runtime.isolation.eventLoop.runsDryWithin(ms);
        },
      },
      first,
    );
    runtime.engineModules = engine.modules;
    runtime.exitGuard.onUncaught = engine.onUncaught?.bind(engine);
    await engine.start?.();
    await jobRun.loadSetupFiles();
    observer.step(fileEntry(first.file), 'Loading the file', 0);
    return engine;
  }

  /** The files have loaded, so this is no hang unless nothing is left to wait for. */
  async #finishLoading(engine: Engine, { file }: JobFile): Promise<void> {
    const { observer } = this.#jobRun;
    observer.loadTimeout = 0;
    observer.step(fileEntry(file), 'Loading the file', 0);
    await engine.finishLoading?.();
  }

  /** For a file that has called tmock's own `test` or hooks, in a way that its imports did not show. */
  #leaveToKernel(file: JobFile, engine: Engine): void {
    const { job, runtime } = this.#jobRun;
    if (engine.collect(file).tests.length > 0) {
      const problem = `${file.file} declares some tests or hooks through tmock, and others through ${this.#profile.title}.`;
      recordFailure(`${problem}\nTake all of them from one of the two.`, { site: {} });
      return;
    }
    runtime.channel.send({ type: 'leftOut', file: file.file, usesKernel: true });
    this.#isLeftOut ||= !job.group && file.path === job.path;
  }

  #select(engine: Engine): CollectedTest[] {
    const { job, runtime, observer } = this.#jobRun;
    return filesOf(job).flatMap((file) => {
      if (!this.#loaded.has(file.path)) return [];
      const { tests, problem } = chooseTests(engine.collect(file), file, job, runtime.setup.settings);
      if (problem) observer.failure(fileEntry(file.file), { message: problem, fatal: false });
      return tests;
    });
  }

  #discover(test: CollectedTest, isSubtest = false): boolean {
    const { job, runtime, observer } = this.#jobRun;
    const { node, info } = test;
    if (job.resume?.done.includes(info.id) || !(isSubtest || createSelector(runtime.setup.settings)(test)))
      return false;
    if (runtime.setup.locations) info.line = lineOf(node, info.file);
    observer.discovered(info);
    return true;
  }
}
