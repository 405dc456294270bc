import { loadBundle } from '../../system/bundles.ts';
import type * as Parsers from '../compile/parsers.ts';
import type { CommonJsModule } from './commonjs.ts';
import { ModuleRecord } from './records.ts';

/** A file of CommonJS or JSON, as `import` meets it. The instance itself is in `require.cache`. */
export class ScriptRecord extends ModuleRecord {
  readonly #load: () => CommonJsModule;
  readonly #sources: () => Iterable<string>;
  #module: CommonJsModule | undefined;

  /** `sources` gives the file's text, and then that of each file whose exports it passes on. */
  constructor(load: () => CommonJsModule, sources: () => Iterable<string>) {
    super();
    this.#load = load;
    this.#sources = sources;
  }

  override get exports(): unknown {
    return this.#module?.exports;
  }

  override get cacheEntry(): CommonJsModule | undefined {
    return this.#module;
  }

  override get isEvaluated(): boolean {
    return super.isEvaluated && this.#module?.loaded !== false;
  }

  /** Node takes the names from the text, so one that the code has not come to assign is `undefined`, and no error. */
  override mayLack(name: string): boolean {
    for (const source of this.#sources()) if (namesInCommonJs(source).exports.includes(name)) return true;
    return false;
  }

  protected override run(): undefined {
    this.#module = this.#load();
  }
}

export function namesInCommonJs(source: string): { exports: string[]; reexports: string[] } {
  try {
    return loadBundle<typeof Parsers>('parsers').lexCommonJs(source);
  } catch {
    return { exports: [], reexports: [] };
  }
}
