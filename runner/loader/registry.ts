import type Module from 'node:module';
import { pathToFileURL } from 'node:url';
import { requireOwn } from '../system/install.ts';
import { readJson } from '../system/text.ts';
import { createRequireCache } from './commonjs.ts';
import { codedError } from './errors.ts';
import { isEsModule, type Namespace } from './interop.ts';
import type { Loader } from './loader.ts';
import { importUrl, loadPackage } from './native-modules.ts';
import { ForeignRecord, type ModuleRecord } from './records.ts';
import type { Condition, Target } from './resolver.ts';
import { SourceRecord } from './source-record.ts';

/** The module instances of one test file. A new registry is all that isolation of modules takes. */
export class Registry {
  readonly #loader: Loader;
  readonly #records = new Map<string, ModuleRecord>();
  #requireCache: NodeJS.Dict<Module> | undefined;

  constructor(loader: Loader) {
    this.#loader = loader;
  }

  get requireCache(): NodeJS.Dict<Module> {
    this.#requireCache ??= createRequireCache({
      ids: () => this.#records.keys(),
      get: (id) => {
        const record = this.#records.get(id);
        return record instanceof SourceRecord ? record.module : record && { id, exports: record.exports };
      },
      set: (id, module) => this.#records.set(id, new ForeignRecord(() => module)),
      delete: (id) => {
        this.#records.delete(id);
        delete requireOwn.cache[id];
      },
    });
    return this.#requireCache;
  }

  resolve(specifier: string, importer: string, condition: Condition): Target {
    return this.#loader.resolver.resolve(specifier, importer, condition);
  }

  /** `import.meta.resolve`, which does not ask whether a relative path exists. */
  resolveToUrl(specifier: string, importer: string): string {
    const asUrl = (): string => new URL(specifier, pathToFileURL(importer)).href;
    const isPath = /^\.{0,2}(\/|$)/.test(specifier);
    if (isPath && specifier.endsWith('/')) return asUrl();
    try {
      const target = this.resolve(specifier, importer, 'import');
      if (target.kind === 'provided')
        return pathToFileURL(requireOwn.resolve(specifier === 'tmock' ? './index.mjs' : './compat.mjs')).href;
      return 'path' in target ? pathToFileURL(target.path).href : target.id;
    } catch (error) {
      if (isPath) return asUrl();
      throw error;
    }
  }

  recordFor(target: Target): ModuleRecord {
    let record = this.#records.get(target.id);
    if (!record) {
      record = this.#createRecord(target);
      this.#records.set(target.id, record);
    }
    return record;
  }

  /** Loads a file that the runner names, such as a test file. It is the loader's even inside node_modules. */
  importFile(path: string): Promise<Namespace> {
    return this.#importTarget(() => ({ kind: 'file', id: path, path }));
  }

  import(specifier: string, importer: string): Promise<Namespace> {
    return this.#importTarget(() => this.resolve(specifier, importer, 'import'));
  }

  require(specifier: string, importer: string): unknown {
    const target = this.resolve(specifier, importer, 'require');
    const record = this.recordFor(target);
    try {
      record.link();
      record.evaluate();
    } catch (error) {
      // As in Node, a later `require` tries again.
      this.#records.delete(target.id);
      throw error;
    }
    if (!record.completion) return record.exports;
    const problem = `require('${specifier}') cannot wait for a module that has top-level await. Use import() instead.`;
    throw codedError('ERR_REQUIRE_ASYNC_MODULE', problem);
  }

  /** Does for this registry what Node's `syncBuiltinESMExports` does for Node's. */
  syncBuiltinExports(): void {
    for (const [id, record] of this.#records) if (id.startsWith('node:')) record.refreshNodeView();
  }

  async #importTarget(find: () => Target): Promise<Namespace> {
    const record = this.recordFor(find());
    record.link();
    // `import()` never evaluates at once. This also lets each async generator come to rest at its first `yield`.
    await undefined;
    record.evaluate();
    if (record.completion) await record.completion;
    // tsx unwraps a module that was compiled to CommonJS.
    return record.namespace ?? (isEsModule(record.exports) ? record.exports : record.nodeView);
  }

  #createRecord(target: Target): ModuleRecord {
    const { compiler, host } = this.#loader;
    switch (target.kind) {
      case 'provided':
        return new ForeignRecord(() => host.provide(target.id));
      case 'builtin':
        return new ForeignRecord(() => ({ exports: host.builtin(target.id) }));
      case 'url':
        return new ForeignRecord(() => importUrl(target.id));
      case 'package':
        return new ForeignRecord(() => host.aroundPackage(target.path, () => loadPackage(target.path)));
      case 'file':
        if (target.path.endsWith('.json')) return new ForeignRecord(() => ({ exports: readJson(target.path) }));
        return new SourceRecord(compiler.compile(target.path), target.id, this);
    }
  }
}
