import { dirname, join, resolve } from 'node:path';
import type { Dialect } from '../../src/config.ts';
import type { Serializer } from '../../src/dialects/common/snapshot/types.ts';
import { mochaGlobals } from '../../src/dialects/mocha/globals.ts';
import type { Collector } from '../../src/suite/collector.ts';
import type { Namespace } from '../loader/interop.ts';
import type { Registry } from '../loader/modules/registry.ts';
import type { Job } from '../protocol.ts';
import { displayPath } from '../system/paths.ts';
import { readIfPresent, rewriteFile } from '../system/rewrite-file.ts';
import { dialectOf, dialectOfSnapshots, goesBeyondMocha } from './dialect.ts';
import { loadCompat } from './provided.ts';
import type { WorkerRuntime } from './runtime.ts';

/** Globals that load compat when they are first read. */
const ON_DEMAND = [
  ...['expect', 'vi', 'vitest', 'jest', 'assert', 'chai', 'expectTypeOf', 'assertType', 'suite', 'fit', 'fdescribe'],
  ...['onTestFinished', 'onTestFailed', 'aroundEach', 'aroundAll'],
];
/** Mocha's names for what compat has under another. */
const SYNONYMS: Record<string, string> = { context: 'describe', specify: 'it', before: 'beforeAll', after: 'afterAll' };

/** Gives one test file compat, if and when it asks. */
export class CompatHost {
  readonly #job: Job;
  readonly #collector: Collector;
  readonly #runtime: WorkerRuntime;
  #namespace: Namespace | undefined;

  constructor(job: Job, collector: Collector, runtime: WorkerRuntime) {
    this.#job = job;
    this.#collector = collector;
    this.#runtime = runtime;
  }

  /** `fallback` is the dialect for a file that shows none. */
  open(fallback: Dialect): Namespace {
    if (this.#namespace) return this.#namespace;
    const { isolation, setup } = this.#runtime;
    const { bundle, namespace } = loadCompat((load) => this.#runtime.withTimeoutPaused(load));
    const { root } = setup.settings;
    for (const object of bundle.sharedObjects) isolation.watch(object);
    this.#namespace = namespace;
    bundle.beginFile({
      path: this.#job.path,
      name: this.#job.file,
      dialect: this.dialect() ?? dialectOfSnapshots(this.#job.path) ?? fallback,
      seed: this.#job.seed,
      config: setup.settings,
      collector: this.#collector,
      absolutePath: (shown) => resolve(root, shown),
      shownPath: (path) => displayPath(root, path),
      readText: readIfPresent,
      rewrite: (path, change) => this.#runtime.withTimeoutPaused(() => rewriteFile(path, change)),
    });
    return namespace;
  }

  /** What `--globals` does. A file in Mocha's style does not load compat. */
  installGlobals(): void {
    const globals = mochaGlobals();
    if (this.dialect() || goesBeyondMocha(this.#source)) {
      const compat = this.open('jest');
      for (const name of Object.keys(globals)) globals[name] = compat[SYNONYMS[name] ?? name];
    }
    Object.assign(globalThis, globals);
    for (const name of ON_DEMAND) {
      const set = (value: unknown): void =>
        void Object.defineProperty(globalThis, name, { value, writable: true, enumerable: true, configurable: true });
      if (this.#namespace) set(this.#namespace[name]);
      else Object.defineProperty(globalThis, name, { get: () => this.open('jest')[name], set, configurable: true });
    }
  }

  async addSerializers(registry: Registry): Promise<void> {
    const { snapshotSerializers = [], configDir } = this.#runtime.setup.settings;
    // The one that is added last is asked first.
    for (const name of snapshotSerializers.toReversed()) {
      const module = await registry.import(name, join(configDir, 'package.json'));
      this.open('vitest');
      loadCompat().bundle.api.expect.addSnapshotSerializer((module.default ?? module) as Serializer);
    }
  }

  get #source(): string {
    const { compiler } = this.#runtime.loader;
    return (compiler.peek(this.#job.path) ?? compiler.compile(this.#job.path)).source;
  }

  dialect(): Dialect | undefined {
    const { loader, setup } = this.#runtime;
    const manifest = loader.layout.packages.nearestManifest(dirname(this.#job.path));
    return dialectOf(this.#source, setup.settings.dialect, manifest);
  }
}
