import type { Stats } from 'node:fs';
import { constants, Script } from 'node:vm';
import type { Output } from '../../system/pipeline.ts';
import { COMMONJS_NAMES, type Format, NO_COMMONJS_NAMES, type Transformed } from './compiled.ts';
import { debuggableScript } from './debuggable-script.ts';
import { SourceMap } from './source-map.ts';

/** Code that holds none of these words cannot tell whether it was lent them, so lending is spared there. */
const USES_COMMONJS_NAMES = new RegExp(String.raw`\b(${COMMONJS_NAMES.replaceAll(',', '|')})\b`);

/** A file as a worker remembers it: its source, its map, and the function that makes an instance of it. */
export class CompiledModule {
  lastUse = 0;
  /** Undefined while the file is too new for its times to prove that it has not changed. */
  stats: Stats | undefined;
  /** A package's file that was there before the run is taken not to change during it. */
  isInstalled = false;
  /** What the project's own tools have made of the source. */
  output: Output | undefined;
  #map: SourceMap | undefined;
  #script: Script | undefined;
  #factory: unknown;
  #lendingFactory: unknown;
  #usesCommonJsNames: boolean | undefined;
  #debugger: { pause: boolean } | undefined;

  constructor(
    readonly path: string,
    readonly source: string,
    readonly format: Format,
    readonly transformed: Transformed,
    /** What V8 compiled of the function in an earlier run. */
    v8Code?: Buffer,
    /** The name of its script. It is more than the path for a part of a file that a plug-in has made a module of. */
    readonly id: string = path,
  ) {
    if (v8Code) this.#script = this.#compile(transformed.code, v8Code);
  }

  get map(): SourceMap {
    this.#map ??= new SourceMap(this.transformed.mapping());
    return this.#map;
  }

  /** The function that `transform` made of the file. */
  get factory(): unknown {
    this.#script ??= this.#compile(this.transformed.code);
    this.#factory ??= this.#script.runInThisContext();
    return this.#factory;
  }

  /** Whether it is an ES module that names `require`, `__dirname` or the like, as Vitest and Jest allow. */
  get usesCommonJsNames(): boolean {
    this.#usesCommonJsNames ??= this.format === 'module' && USES_COMMONJS_NAMES.test(this.transformed.code);
    return this.#usesCommonJsNames;
  }

  /** The factory with those names in scope. */
  get lendingFactory(): unknown {
    this.#lendingFactory ??= this.#compile(
      this.transformed.code.replace(NO_COMMONJS_NAMES, COMMONJS_NAMES),
    ).runInThisContext();
    return this.#lendingFactory;
  }

  /** V8's code for the functions that have run so far, unless the cache holds it already. */
  newV8Code(): Buffer | undefined {
    return this.#script?.cachedDataRejected === false ? undefined : this.#script?.createCachedData();
  }

  /** From now on the code has a source map. With `pause`, it stops a debugger before its first statement. */
  prepareForDebugger(pause: boolean): void {
    this.#debugger = { pause };
    this.#script = this.#factory = this.#lendingFactory = undefined;
  }

  #compile(code: string, cachedData?: Buffer): Script {
    const filename = this.id;
    // Only for an `import()` in text that is put together at run time, which the loader never sees.
    const options = { filename, importModuleDynamically: constants.USE_MAIN_CONTEXT_DEFAULT_LOADER };
    if (!this.#debugger) return new Script(code, { ...options, lineOffset: -1, cachedData });
    return new Script(
      debuggableScript(filename, this.source, { ...this.transformed, code }, this.#debugger.pause),
      options,
    );
  }
}
