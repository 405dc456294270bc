import type { Stats } from 'node:fs';
import { readIntoScratchBuffer, statSync } from '../../system/real-fs.ts';
import { decodeText } from '../../system/text.ts';
import type { TransformOptions } from './compiled.ts';
import { CompiledModule } from './compiled-module.ts';
import { DiskCache } from './disk-cache.ts';
import { transform } from './transform.ts';

/** A module is forgotten after this many test files have not used it, which keeps memory flat in a large project. */
const KEPT_FOR_FILES = 40;
/** A file written this recently may be written again within the same tick of the file system's clock. */
const UNSETTLED_MS = 2000;
const { now } = Date;

export interface CompilerOptions {
  readonly cacheDir: string | undefined;
  readonly debugging?: boolean;
  /** Off for coverage: cached code counts no blocks. */
  readonly usesV8Code: boolean;
  optionsFor(path: string): TransformOptions;
  /** Runs work that can take long through no fault of the test. */
  withTimeoutPaused<T>(work: () => T): T;
}

function isSameFile(a: Stats | undefined, b: Stats): boolean {
  return a?.ctimeMs === b.ctimeMs && a.mtimeMs === b.mtimeMs && a.size === b.size && a.ino === b.ino;
}

/** Gives each file's compiled form: from memory, else from the disk cache, else by transforming it. */
export class Compiler {
  readonly #options: CompilerOptions;
  readonly #disk: DiskCache | undefined;
  readonly #modules = new Map<string, CompiledModule>();
  /** Modules that were read from the disk cache, where V8's code for them may be missing. */
  readonly #reused: [CompiledModule, TransformOptions][] = [];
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
      const source = decodeText(readIntoScratchBuffer(path));
      if (module?.source !== source) module = this.#compileSource(path, source);
      module.stats = now() - stats.ctimeMs > UNSETTLED_MS ? stats : undefined;
      this.#modules.set(path, module);
    }
    module.lastUse = this.#generation;
    return module;
  }

  /** Called between test files. V8's code is saved on a module's second run, so that a cold run does not pay for it. */
  tidy(): void {
    for (const [module, options] of this.#reused.splice(0)) {
      const v8Code = module.newV8Code();
      if (v8Code) this.#disk?.addV8Code(module.path, module.source, options, v8Code);
    }
    if (++this.#generation % KEPT_FOR_FILES !== 0) return;
    for (const [path, { lastUse }] of this.#modules)
      if (this.#generation - lastUse > KEPT_FOR_FILES) this.#modules.delete(path);
  }

  #compileSource(path: string, source: string): CompiledModule {
    const options = this.#options.optionsFor(path);
    const cached = this.#disk?.read(path, source, options);
    const transformed = cached?.transformed ?? this.#options.withTimeoutPaused(() => transform(source, path, options));
    if (!cached) this.#disk?.write(path, source, options, transformed);

    const usesV8Code = cached !== undefined && this.#options.usesV8Code && !this.#options.debugging;
    const module = new CompiledModule(
      path,
      source,
      options.format,
      transformed,
      usesV8Code ? cached.v8Code : undefined,
    );
    if (usesV8Code) this.#reused.push([module, options]);
    if (this.#options.debugging) module.prepareForDebugger(false);
    return module;
  }
}
