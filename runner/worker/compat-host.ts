import { join, resolve } from 'node:path';
import type { AdoptedRunner } from '../../src/adopted-runner.ts';
import type { Dialect } from '../../src/config.ts';
import type { Serializer } from '../../src/dialects/common/snapshot/types.ts';
import { mochaGlobals } from '../../src/dialects/mocha/globals.ts';
import type { Collector } from '../../src/suite/collector.ts';
import type { Profile } from '../dialects/common/profile.ts';
import { PROFILES } from '../dialects/profiles.ts';
import type { Namespace } from '../loader/interop.ts';
import type { Loader } from '../loader/modules/loader.ts';
import type { Registry } from '../loader/modules/registry.ts';
import type { Job, WorkerSetup } from '../protocol.ts';
import { displayPath } from '../system/paths.ts';
import { readIfPresent, rewriteFile } from '../system/rewrite-file.ts';
import { type FileProfile, profileAnswering, profileOf, profileOfSnapshots } from './file-profile.ts';
import type { Isolation } from './isolation/isolation.ts';
import { loadCompat, sharedNamespace } from './provided.ts';

/** As much of the worker as compat needs. */
interface CompatRuntime {
  readonly setup: WorkerSetup;
  readonly loader: Loader;
  readonly isolation: Isolation;
  withTimeoutPaused<T>(work: () => T): T;
}

/** Globals that load compat when they are first read. */
const ON_DEMAND = [
  ...['expect', 'assert', 'chai', 'expectTypeOf', 'assertType', 'suite', 'fit', 'fdescribe'],
  ...['onTestFinished', 'onTestFailed', 'aroundEach', 'aroundAll'],
  ...PROFILES.flatMap(({ mocker }) => mocker?.objects ?? []),
];
/** Mocha's names for what compat has under another. */
const SYNONYMS: Record<string, string> = { context: 'describe', specify: 'it', before: 'beforeAll', after: 'afterAll' };

function defaultProfile(use: NonNullable<Profile['isDefaultFor']>): Profile {
  return PROFILES.find(({ isDefaultFor }) => isDefaultFor === use) as Profile;
}

/** Gives one test file compat, if and when it asks. */
export class CompatHost {
  readonly #job: Job;
  readonly #collector: Collector;
  readonly #runtime: CompatRuntime;
  #namespace: Namespace | undefined;
  #fileProfile: FileProfile | undefined;
  #adopted: AdoptedRunner | undefined;

  constructor(job: Job, collector: Collector, runtime: CompatRuntime) {
    this.#job = job;
    this.#collector = collector;
    this.#runtime = runtime;
  }

  get fileProfile(): FileProfile {
    const { loader, setup } = this.#runtime;
    const { path } = this.#job;
    const { compiler, layout } = loader;
    this.#fileProfile ??= profileOf(
      compiler.peek(path) ?? compiler.compile(path),
      setup.settings,
      layout.packages,
      this.#job.usesKernel,
    );
    return this.#fileProfile;
  }

  /** Says that the file belongs to another runner's suite. Call it before anything asks for compat. */
  adopt(runner: AdoptedRunner): void {
    this.#adopted = runner;
  }

  /** What the file gets for `'tmock/compat'`, or for another runner's module. */
  exportsOf(specifier: string): Namespace {
    const answering = profileAnswering(specifier);
    const namespace = this.#open(answering ?? defaultProfile('imports'));
    if (answering || !this.#adopted) return namespace;
    // Under its own name compat offers all that it has, whatever stands in for parts of it elsewhere.
    loadCompat().bundle.useOwnApi();
    return loadCompat().namespace;
  }

  /** `fallback` is the profile for a file that shows none. */
  #open(fallback: Profile): Namespace {
    if (this.#namespace) return this.#namespace;
    const { isolation, setup } = this.#runtime;
    const { bundle, namespace } = loadCompat((load) => this.#runtime.withTimeoutPaused(load));
    const { root, adopted } = setup.settings;
    const { name } = this.fileProfile.compat ?? profileOfSnapshots(this.#job.path) ?? fallback;
    for (const object of bundle.sharedObjects) isolation.watch(object);
    this.#namespace = namespace;
    const standIns = bundle.beginFile({
      path: this.#job.path,
      name: this.#job.file,
      dialect: name as Dialect,
      ...(adopted?.runner === name && { major: adopted.major, suite: adopted.suite }),
      snapshotPath: this.#adopted?.snapshotPath ?? adopted?.snapshotPaths?.[this.#job.path],
      seed: this.#job.seed,
      config: this.#adopted ? { ...setup.settings, ...this.#adopted.config } : setup.settings,
      adopted: this.#adopted,
      collector: this.#collector,
      absolutePath: (shown) => resolve(root, shown),
      shownPath: (path) => displayPath(root, path),
      readText: readIfPresent,
      rewrite: (path, change) => this.#runtime.withTimeoutPaused(() => rewriteFile(path, change)),
    });
    if (standIns) this.#namespace = sharedNamespace({ ...namespace, ...standIns });
    return this.#namespace;
  }

  /** What `--globals` does. A file in Mocha's style does not load compat. */
  installGlobals(): void {
    const globals = mochaGlobals();
    const open = (): Namespace => this.#open(defaultProfile('globals'));
    if (this.fileProfile.hasCompatGlobals) {
      const compat = open();
      for (const name of Object.keys(globals)) globals[name] = compat[SYNONYMS[name] ?? name];
    }
    Object.assign(globalThis, globals);
    for (const name of ON_DEMAND) {
      const set = (value: unknown): void =>
        void Object.defineProperty(globalThis, name, { value, writable: true, enumerable: true, configurable: true });
      if (this.#namespace) set(this.#namespace[name]);
      else Object.defineProperty(globalThis, name, { get: () => open()[name], set, configurable: true });
    }
  }

  async addSerializers(registry: Registry): Promise<void> {
    const { snapshotSerializers = [], configDir } = this.#runtime.setup.settings;
    // The one that is added last is asked first.
    for (const name of snapshotSerializers.toReversed()) {
      const module = await registry.import(name, join(configDir, 'package.json'));
      this.#open(defaultProfile('imports'));
      loadCompat().bundle.api.expect.addSnapshotSerializer((module.default ?? module) as Serializer);
    }
  }
}
