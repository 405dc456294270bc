import Module from 'node:module';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { FileRun } from '../../src/suite/file-run.ts';
import type { WorkerIdentity } from '../dialects/common/profile.ts';
import { mapStackTraces } from '../loader/compile/stack-traces.ts';
import { ModuleMocks } from '../loader/mocks/module-mocks.ts';
import { createRegistryRequire } from '../loader/modules/commonjs.ts';
import { Loader } from '../loader/modules/loader.ts';
import type { Loaded } from '../loader/modules/records.ts';
import { Registry } from '../loader/modules/registry.ts';
import { createRequire } from '../loader/resolve/resolver.ts';
import type { WorkerSetup } from '../protocol.ts';
import type { AdoptedProject } from '../system/adopted.ts';
import { distDir, requireOwn } from '../system/install.ts';
import { undoAssignedMocks } from './assigned-mocks.ts';
import { captureOutput } from './capture-output.ts';
import type { Channel } from './channel.ts';
import type { CompatHost } from './compat-host.ts';
import { CoverageProbe } from './coverage.ts';
import { ExitGuard } from './guards/exit-guard.ts';
import { guardThread } from './guards/thread-guards.ts';
import { TimeZoneGuard } from './guards/time-zone.ts';
import { Isolation } from './isolation/isolation.ts';
import { ProcessState } from './isolation/process-state.ts';
import { PROVIDED, provide, publicApi } from './provided.ts';

const { syncBuiltinESMExports } = Module;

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
  coverage: CoverageProbe | undefined;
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
    } else this.processState = new ProcessState();
    this.#joinNodeLoader();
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
    if (settings.coverage.enabled) this.coverage ??= new CoverageProbe();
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
  withTimeoutPaused<T>(work: () => T): T {
    this.channel.send({ type: 'timeoutPaused', paused: true });
    try {
      return work();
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

  isProjectFile(path: string): boolean {
    return !this.loader.layout.isNative(path) && !path.startsWith(`${distDir}${sep}`);
  }

  #withLoader(setup: WorkerSetup): Configured {
    const loader = new Loader(setup.settings, {
      provided: PROVIDED,
      provide: (specifier) => provide(specifier, this.current?.compat),
      builtin: (id) => this.isolation.builtin(id),
      aroundPackage: (path, load) => {
        const loaded = this.isolation.importPackage(path, load, () => this.#loadNewPackage(load));
        return this.current?.registry.dialect ? undoAssignedMocks(loaded) : loaded;
      },
      withTimeoutPaused: (work) => this.withTimeoutPaused(() => this.isolation.children.ignoring(work)),
    });
    return { setup, loader };
  }

  #loadNewPackage(load: () => Loaded | Promise<Loaded>): Loaded | Promise<Loaded> {
    const collector = this.current?.run.collector;
    const declared = collector?.declarations;
    const loaded = this.withTimeoutPaused(load);
    // It declared a hook or a test as it loaded, and only in a new worker will it do so again.
    if (collector?.declarations !== declared) this.isolation.markDirty();
    return loaded;
  }

  /** Leads the ways around the loader back into the current file's registry. */
  #joinNodeLoader(): void {
    Module.createRequire = (from) => {
      const native = createRequire(from);
      const named = String(from).startsWith('file:') ? fileURLToPath(from) : String(from);
      const path = /[\\/]$/.test(named) ? join(named, 'index.js') : named;
      return this.current && this.isProjectFile(path) ? createRegistryRequire(path, this.current.registry) : native;
    };
    Module.syncBuiltinESMExports = () => {
      syncBuiltinESMExports();
      this.current?.registry.syncBuiltinExports();
    };
    for (const extension of ['.ts', '.tsx', '.mts', '.cts', '.jsx'])
      requireOwn.extensions[extension] = (module, path) => {
        module.exports = (this.current?.registry ?? new Registry(this.loader)).require(path, path);
      };
  }
}
