import type { Stats } from 'node:fs';
import { Script } from 'node:vm';
import { readBytes, statSync } from '../system/real-fs.ts';
import { decodeText } from '../system/text.ts';
import type { Format, Transformed, TransformOptions } from './compiled.ts';
import { debuggableScript } from './debuggable-script.ts';
import { DiskCache } from './disk-cache.ts';
import { SourceMap } from './source-map.ts';
import { transform } from './transform.ts';

/** A module is forgotten after this many test files have not used it, which keeps memory flat in a large project. */
const KEPT_FOR_FILES = 40;
/** A file written this recently may be written again within the same tick of the file system's clock. */
const UNSETTLED_MS = 2000;
const { now } = Date;

export class CompiledModule {
  lastUse = 0;
  #map: SourceMap | undefined;
  #factory: unknown;

  constructor(
    readonly path: string,
    readonly bytes: Buffer,
    readonly format: Format,
    readonly transformed: Transformed,
    public stats: Stats | undefined,
  ) {}

  get source(): string {
    return decodeText(this.bytes);
  }

  get map(): SourceMap {
    this.#map ??= new SourceMap(this.transformed.mapping());
    return this.#map;
  }

  /** The function that `transform` made of the file. */
  get factory(): unknown {
    this.#factory ??= new Script(this.transformed.code, { filename: this.path, lineOffset: -1 }).runInThisContext();
    return this.#factory;
  }

  /** Makes the factory anew, with a source map. With `pause`, it stops a debugger before its first statement. */
  prepareForDebugger(pause: boolean): void {
    const code = debuggableScript(this.path, this.source, this.transformed, pause);
    this.#factory = new Script(code, { filename: this.path }).runInThisContext();
  }
}

export interface CompilerOptions {
  readonly cacheDir: string | undefined;
  readonly debugging?: boolean;
  optionsFor(path: string): TransformOptions;
  /** Runs work that can take long through no fault of the test. */
  slowly<T>(work: () => T): T;
}

function isSameFile(a: Stats | undefined, b: Stats): boolean {
  return a?.ctimeMs === b.ctimeMs && a.mtimeMs === b.mtimeMs && a.size === b.size && a.ino === b.ino;
}

/** Gives each file's compiled form: from memory, else from the disk cache, else by transforming it. */
export class Compiler {
  readonly #options: CompilerOptions;
  readonly #disk: DiskCache | undefined;
  readonly #modules = new Map<string, CompiledModule>();
  #generation = 0;

  constructor(options: CompilerOptions) {
    this.#options = options;
    this.#disk = options.cacheDir === undefined ? undefined : new DiskCache(options.cacheDir);
  }

  /** The module, if it has been compiled and is still remembered. */
  peek(path: string): CompiledModule | undefined {
    return this.#modules.get(path);
  }

  compile(path: string): CompiledModule {
    // Tests may write the modules they import, so what is in memory is checked each time.
    const stats = statSync(path);
    let module = this.#modules.get(path);
    if (!module || !isSameFile(module.stats, stats)) {
      const bytes = readBytes(path, stats.size);
      if (!module?.bytes.equals(bytes)) module = this.#compileBytes(path, bytes);
      module.stats = now() - stats.ctimeMs > UNSETTLED_MS ? stats : undefined;
      this.#modules.set(path, module);
    }
    module.lastUse = this.#generation;
    return module;
  }

  /** Called between test files. */
  forgetUnused(): void {
    if (++this.#generation % KEPT_FOR_FILES !== 0) return;
    for (const [path, { lastUse }] of this.#modules)
      if (this.#generation - lastUse > KEPT_FOR_FILES) this.#modules.delete(path);
  }

  #compileBytes(path: string, bytes: Buffer): CompiledModule {
    const options = this.#options.optionsFor(path);
    let transformed = this.#disk?.read(path, bytes, options);
    if (!transformed) {
      transformed = this.#options.slowly(() => transform(decodeText(bytes), path, options));
      this.#disk?.write(path, bytes, options, transformed);
    }
    const module = new CompiledModule(path, bytes, options.format, transformed, undefined);
    if (this.#options.debugging) module.prepareForDebugger(false);
    return module;
  }
}
