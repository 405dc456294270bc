import type { Stats } from 'node:fs';
import type { Output } from '../../system/pipeline.ts';
import { isFile, readIntoScratchBuffer, statSync } from '../../system/real-fs.ts';
import { decodeText, readText } from '../../system/text.ts';
import type { ProjectTransforms } from '../project-transforms.ts';
import type { MockerSyntax } from '../rules.ts';
import type { Transformed, TransformOptions } from './compiled.ts';
import { CompiledModule } from './compiled-module.ts';
import { DiskCache } from './disk-cache.ts';
import { chainMappings } from './source-map.ts';
import { transform } from './transform.ts';

/** A module is forgotten after this many test files have not used it, which keeps memory flat in a large project. */
const KEPT_FOR_FILES = 40;
/** A file written this recently may be written again within the same tick of the file system's clock. */
const UNSETTLED_MS = 2000;
const { now } = Date;

export interface CompilerOptions {
  readonly cacheDir: string | undefined;
  readonly debugging?: boolean;
  /** V8's cached code counts no blocks, so under coverage only packages use it. */
  readonly countsBlocks?: boolean;
  readonly mockers: readonly MockerSyntax[];
  readonly transforms?: ProjectTransforms;
  optionsFor(path: string): TransformOptions;
  /** Runs work that can take long through no fault of the test. */
  withTimeoutPaused<T>(work: () => T): T;
}

function isSameFile(a: Stats | undefined, b: Stats): boolean {
  return a?.ctimeMs === b.ctimeMs && a.mtimeMs === b.mtimeMs && a.size === b.size && a.ino === b.ino;
}

function mappedThrough(output: Output, transformed: Transformed): Transformed {
  const mapping: Transformed['mapping'] = () => {
    const own = transformed.mapping();
    return { ...own, mappings: chainMappings(own.mappings, output.mappings) };
  };
  return { ...transformed, mapping };
}

/** Gives each file's compiled form: from memory, else from the disk cache, else by transforming it. */
export class Compiler {
  /** Only under coverage: what hooks on `require` have last made of each of the project's files. */
  readonly hooked = new Map<string, CompiledModule>();
  readonly #options: CompilerOptions;
  readonly #disk: DiskCache | undefined;
  readonly #modules = new Map<string, CompiledModule>();
  /** Modules that were read from the disk cache, where V8's code for them may be missing. */
  readonly #reused: [CompiledModule, name: string, text: string, TransformOptions][] = [];
  readonly #startedAt = now();
  #generation = 0;

  constructor(options: CompilerOptions) {
    this.#options = options;
    this.#disk =
      options.cacheDir === undefined
        ? undefined
        : new DiskCache(options.cacheDir, options.mockers, options.countsBlocks);
  }

  /** The module, if it has been compiled and is still remembered. */
  peek(path: string): CompiledModule | undefined {
    return this.#modules.get(path);
  }

  /** `id` may name a module that the project's plug-ins have made, in place of the file. */
  compile(path: string, id = path): CompiledModule {
    let module = this.#options.transforms && this.#generated(id);
    if (!module) {
      module = this.#modules.get(path);
      if (!module?.isInstalled) module = this.#current(path, module);
    }
    module.lastUse = this.#generation;
    return module;
  }

  /** Says whether the next test file has a DOM, for which the project's plug-ins may compile in another way. */
  compileFor(hasDom: boolean): void {
    const { transforms } = this.#options;
    if (!transforms || transforms.hasDom === hasDom) return;
    transforms.hasDom = hasDom;
    for (const [id, { output }] of this.#modules) if (output) this.#modules.delete(id);
  }

  /** Called between test files. V8's code is saved on a module's second run, so that a cold run does not pay for it. */
  tidy(): void {
    for (const [module, name, text, options] of this.#reused.splice(0)) {
      const v8Code = module.newV8Code();
      if (v8Code) this.#disk?.addV8Code(name, text, options, v8Code);
    }
    if (++this.#generation % KEPT_FOR_FILES !== 0) return;
    for (const [path, { lastUse }] of this.#modules)
      if (this.#generation - lastUse > KEPT_FOR_FILES) this.#modules.delete(path);
  }

  /** A module with other code than its file's, which a hook on `require` has made. It is not used again. */
  compileText(path: string, text: string): CompiledModule {
    const options = this.#options.optionsFor(path);
    const transformed = this.#transform(path, text, { ...options, format: 'commonjs' });
    const module = new CompiledModule(path, text, 'commonjs', transformed);
    if (this.#options.countsBlocks && !options.isInPackage) this.hooked.set(path, module);
    return module;
  }

  /** Tests may write the modules they import, so what is in memory is checked against the file. */
  #current(path: string, known: CompiledModule | undefined): CompiledModule {
    const stats = statSync(path);
    if (known && isSameFile(known.stats, stats)) return known;
    const source = decodeText(readIntoScratchBuffer(path));
    const options = this.#options.optionsFor(path);
    const module =
      known?.source === source
        ? known
        : this.#compileSource(path, source, options, this.#options.transforms?.outputOf(path, source));
    module.stats = now() - stats.ctimeMs > UNSETTLED_MS ? stats : undefined;
    module.isInstalled = options.isInPackage === true && this.#startedAt - stats.ctimeMs > UNSETTLED_MS;
    this.#modules.set(path, module);
    return module;
  }

  #generated(id: string): CompiledModule | undefined {
    const { path, output } = this.#options.transforms?.generated(id) ?? {};
    if (!path || !output) return undefined;
    const known = this.#modules.get(id);
    if (known?.output?.code === output.code) return known;
    const options: TransformOptions = { ...this.#options.optionsFor(path), format: 'module' };
    const module = this.#compileSource(path, isFile(path) ? readText(path) : output.code, options, output, id);
    this.#modules.set(id, module);
    return module;
  }

  #transform(path: string, source: string, options: TransformOptions): Transformed {
    return this.#options.withTimeoutPaused(() => transform(source, path, options, this.#options.mockers));
  }

  #compileSource(path: string, source: string, own: TransformOptions, output?: Output, id = path): CompiledModule {
    const { transforms } = this.#options;
    const format = output?.isCommonJs ? 'commonjs' : own.format;
    const options = output ? { ...own, format, moreImports: undefined, madeBy: transforms?.pipeline.kind } : own;
    const [name, text] = output ? [`${id} ${transforms?.hasDom}`, output.code] : [path, source];
    const cached = this.#disk?.read(name, text, options);
    const transformed = cached?.transformed ?? this.#transform(path, text, options);
    if (!cached) this.#disk?.write(name, text, options, transformed);

    const usesV8Code =
      cached !== undefined && (options.isInPackage || !this.#options.countsBlocks) && !this.#options.debugging;
    const module = new CompiledModule(
      path,
      source,
      options.format,
      output ? mappedThrough(output, transformed) : transformed,
      usesV8Code ? cached.v8Code : undefined,
      id,
    );
    module.output = output;
    if (usesV8Code) this.#reused.push([module, name, text, options]);
    if (this.#options.debugging) module.prepareForDebugger(false);
    return module;
  }
}
