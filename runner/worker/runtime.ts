import type { FileRun } from '../../src/suite/file-run.ts';
import type { WorkerIdentity } from '../dialects/common/profile.ts';
import { PROFILES, profileNamed } from '../dialects/profiles.ts';
import { mapStackTraces } from '../loader/compile/stack-traces.ts';
import { ModuleMocks } from '../loader/mocks/module-mocks.ts';
import { Loader } from '../loader/modules/loader.ts';
import { loadPackageCached } from '../loader/modules/native-modules.ts';
import type { Loaded } from '../loader/modules/records.ts';
import { Registry } from '../loader/modules/registry.ts';
import type { WorkerSetup } from '../protocol.ts';
import type { AdoptedProject } from '../system/adopted.ts';
import { captureOutput } from './capture-output.ts';
import type { Channel } from './channel.ts';
import type { CompatHost } from './compat-host.ts';
import { CoverageProbe } from './coverage/probe.ts';
import { profileAnswering } from './file-profile.ts';
import { ExitGuard } from './guards/exit-guard.ts';
import { detachTitle } from './guards/process-title.ts';
import { guardThread } from './guards/thread-guards.ts';
import { TimeZoneGuard } from './guards/time-zone.ts';
import type { Leftovers } from './isolation/event-loop.ts';
import { Isolation } from './isolation/isolation.ts';
import { ProcessState } from './isolation/process-state.ts';
import { NodeLoaderBridge, showOriginalFunctionText } from './node-loader.ts';
import { PROVIDED, provide, publicApi, withoutEngine } from './provided.ts';

interface Configured {
  readonly setup: WorkerSetup;
  readonly loader: Loader;
}

/** A worker, made ready for test files: the loader, and the guards on what all files share. */
export class WorkerRuntime {
  readonly isolation: Isolation;
  readonly exitGuard: ExitGuard;
  /** Only in a thread. */
  readonly timeZoneGuard: TimeZoneGuard | undefined;
  /** Only in a process. */
  readonly processState: ProcessState | undefined;
  identity: WorkerIdentity = { slot: 1, jobNumber: 1 };
  /** The file that runs now. */
  current:
    | { readonly registry: Registry; readonly run: FileRun; readonly compat: CompatHost; readonly path: string }
    | undefined;
  /** What the running job's engine gives for its runner's modules. */
  engineModules: Readonly<Record<string, object>> | undefined;
  coverage: CoverageProbe | undefined;
  readonly #nodeLoader: NodeLoaderBridge;
  #configured: Configured | undefined;
  /** The run as a whole under `undefined`, and each project that has had a file. */
  #byProject = new Map<AdoptedProject | undefined, Configured>();

  constructor(readonly channel: Channel) {
    // A package that Node loads finds the running copy here.
    Object.defineProperty(globalThis, Symbol.for('tmock.api'), { value: publicApi });
    const compat = (): unknown => provide('tmock/compat', this.current?.compat).exports;
    Object.defineProperty(globalThis, Symbol.for('tmock.compat'), { value: compat });
    mapStackTraces((path) => this.#configured?.loader.compiler.peek(path));
    captureOutput();
    this.exitGuard = new ExitGuard();
    if (channel.kind === 'thread') {
      guardThread((signal, problem) => {
        channel.send({ type: 'signalListener', signal, problem });
        channel.flush(true);
      });
      this.timeZoneGuard = new TimeZoneGuard();
    } else {
      if (process.platform === 'win32') detachTitle();
      this.processState = new ProcessState();
    }
    showOriginalFunctionText();
    const { getBuiltinModule } = process;
    process.getBuiltinModule = (id: string) =>
      (profileAnswering(id)?.hasEngine ? this.#provide(id).exports : getBuiltinModule(id)) as never;
    this.#nodeLoader = new NodeLoaderBridge(
      () => this.current?.registry ?? new Registry(this.loader),
      () => this.isolation.markDirty(),
    );
    this.isolation = new Isolation();
  }

  get setup(): WorkerSetup {
    return (this.#configured as { setup: WorkerSetup }).setup;
  }

  get loader(): Loader {
    return (this.#configured as { loader: Loader }).loader;
  }

  /** Starts a run. Files may have moved since the last one, so the loader is new. */
  configure(setup: WorkerSetup): void {
    const { settings } = setup;
    this.#configured = this.#withLoader(setup);
    this.#byProject = new Map([[undefined, this.#configured]]);
    if (settings.coverage.enabled)
      this.coverage ??= new CoverageProbe(settings, (scripts) => this.channel.send({ type: 'coverage', scripts }));
  }

  /** Takes on the settings of the file's project, if the configuration has `projects`. */
  enterProject(name: string | undefined): void {
    const { setup } = this.#byProject.get(undefined) as Configured;
    const projects = setup.settings.adopted?.projects;
    if (!projects) return;
    const project = projects.find((one) => one.name === name);
    const settings = { ...setup.settings, ...project?.settings };
    this.#configured = this.#byProject.get(project) ?? this.#withLoader({ ...setup, settings });
    this.#byProject.set(project, this.#configured);
  }

  /** Runs work that can take long, and has the watchdog wait for it. */
  withTimeoutPaused<T>(work: () => T, hasOwnLimit?: boolean): T {
    this.channel.send({ type: 'timeoutPaused', paused: true, hasOwnLimit });
    try {
      return this.coverage ? this.coverage.children.ignoring(work) : work();
    } finally {
      this.channel.send({ type: 'timeoutPaused', paused: false });
    }
  }

  /** The module mocks of the file that runs now. */
  modules(caller: string): ModuleMocks {
    if (!this.current) throw new Error(`${caller} was called after its test file had ended.`);
    const { registry, path } = this.current;
    return registry.interceptor instanceof ModuleMocks ? registry.interceptor : new ModuleMocks(registry, path);
  }

  /** Lets go of the last file's modules, and puts back what it changed. Returns whether the worker is fit for another. */
  reset(leftovers: Leftovers): boolean {
    this.#nodeLoader.forgetInstances();
    return this.isolation.reset(leftovers, {
      isFresh: (path) => this.loader.compiler.peek(path) !== undefined,
      sharesState: this.setup.settings.sharedPackages.length > 0,
    });
  }

  #provide(specifier: string): Loaded {
    const exports = this.engineModules?.[specifier];
    if (exports) return { exports };
    const profile = profileAnswering(specifier);
    if (!profile?.hasEngine) return provide(specifier, this.current?.compat);
    // What the file borrows is the real thing, which keeps its state for as long as the worker lives.
    this.isolation.markDirty();
    return { exports: withoutEngine(specifier, profile) };
  }

  #withLoader(setup: WorkerSetup): Configured {
    // V8's cached code counts no blocks.
    const codeCache = setup.settings.coverage.enabled ? undefined : setup.settings.cacheDir;
    const loader = new Loader(setup.settings, {
      provided: [...PROVIDED, ...(profileNamed(setup.settings.dialect)?.ownSpecifiers ?? [])],
      mockers: PROFILES.flatMap(({ mocker }) => mocker ?? []),
      rules: profileNamed(setup.settings.dialect)?.modules,
      provide: (specifier) => this.#provide(specifier),
      ask: (request) => this.withTimeoutPaused(() => this.channel.ask(request), true),
      builtin: (id) => this.isolation.builtin(id),
      loadShared: (path) =>
        this.isolation.loadShared(path, () => this.withTimeoutPaused(() => loadPackageCached(path, codeCache))),
      withTimeoutPaused: (work) => this.withTimeoutPaused(() => this.isolation.children.ignoring(work)),
    });
    return { setup, loader };
  }
}
