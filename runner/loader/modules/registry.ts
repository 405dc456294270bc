import type Module from 'node:module';
import { pathToFileURL } from 'node:url';
import type { Dialect } from '../../../src/config.ts';
import { requireOwn } from '../../system/install.ts';
import { readJson } from '../../system/text.ts';
import { codedError } from '../errors.ts';
import { Freshness } from '../freshness.ts';
import { isEsModule, type Namespace } from '../interop.ts';
import type { Condition, Target } from '../resolve/resolver.ts';
import { isAsset, loadAsset } from './assets.ts';
import { createRequireCache } from './commonjs.ts';
import { waitsForCaller } from './import-order.ts';
import type { Loader } from './loader.ts';
import { importUrl, loadPackage } from './native-modules.ts';
import { ForeignRecord, type ModuleRecord } from './records.ts';
import { SourceRecord } from './source-record.ts';

/** Puts other modules in the place of some. */
export interface Interceptor {
  find(specifier: string, importer: string, condition: Condition): ModuleRecord | undefined;
}

/** The module instances of one test file. A new registry is all that isolation of modules takes. */
export class Registry {
  interceptor: Interceptor | undefined;
  /** Set once mocks are in play. A module's imports are then found one by one, each after the last has run. */
  importsInOrder = false;
  dialect: Dialect | undefined;
  /** What `import.meta.env` is. */
  metaEnv: object | undefined;
  readonly #loader: Loader;
  #records = new Map<string, ModuleRecord>();
  #freshness: Freshness | undefined;
  #requireCache: NodeJS.Dict<Module> | undefined;

  constructor(loader: Loader) {
    this.#loader = loader;
  }

  get loader(): Loader {
    return this.#loader;
  }

  get freshness(): Freshness {
    this.#freshness ??= new Freshness(this.#loader.layout);
    return this.#freshness;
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

  find(specifier: string, importer: string, condition: Condition): ModuleRecord {
    return (
      this.interceptor?.find(specifier, importer, condition) ??
      this.recordFor(this.resolve(specifier, importer, condition))
    );
  }

  /** Goes on with other instances, and returns those it had. */
  swapRecords(records: Map<string, ModuleRecord>): Map<string, ModuleRecord> {
    const former = this.#records;
    this.#records = records;
    return former;
  }

  /** One for each module that is still loading. */
  completions(): Promise<void>[] {
    return [...this.#records.values()].flatMap((record) => (record.isWaiting && record.completion) || []);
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
  async importFile(path: string): Promise<Namespace> {
    return this.importRecord(this.recordFor({ kind: 'file', id: path, path }));
  }

  async import(specifier: string, importer: string): Promise<Namespace> {
    // Found at once, so that an error has its caller's stack.
    return this.importRecord(this.find(specifier, importer, this.dialect === 'jest' ? 'require' : 'import'));
  }

  require(specifier: string, importer: string): unknown {
    return this.requireRecord(this.find(specifier, importer, 'require'), specifier);
  }

  requireRecord(record: ModuleRecord, specifier: string): unknown {
    try {
      record.link();
      record.evaluate();
    } catch (error) {
      // As in Node, a later `require` tries again.
      for (const [id, known] of this.#records) if (known === record) this.#records.delete(id);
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

  async importRecord(record: ModuleRecord): Promise<Namespace> {
    record.link();
    // `import()` never evaluates at once. This also lets each async generator come to rest at its first `yield`.
    await undefined;
    record.evaluate();
    if (record.completion && !waitsForCaller(record)) await record.completion;
    return this.viewOf(record);
  }

  /** What `import()` gives. */
  viewOf(record: ModuleRecord): Namespace {
    if (this.dialect) return this.dialect === 'vitest' ? record.vitestView : record.compiledView;
    // tsx unwraps a module that was compiled to CommonJS.
    return record.namespace ?? (isEsModule(record.exports) ? record.exports : record.nodeView);
  }

  #createRecord(target: Target): ModuleRecord {
    const { compiler, host, settings } = this.#loader;
    if ('path' in target) {
      // Some files, such as those in `__mocks__`, are found without the resolver.
      this.#loader.resolver.observer?.(target);
      const query = target.id.slice(target.path.length);
      if (isAsset(target.path, query))
        return new ForeignRecord(() => loadAsset(target.path, query, settings.root, settings.adopted?.keepsClassNames));
    }
    switch (target.kind) {
      case 'provided':
        return new ForeignRecord(() => host.provide(target.id));
      case 'builtin':
        return new ForeignRecord(() => ({ exports: host.builtin(target.id) }));
      case 'url':
        return new ForeignRecord(() => importUrl(target.id));
      case 'package':
        if (this.#freshness?.includes(target.path)) return this.#createRecord({ ...target, kind: 'file' });
        return new ForeignRecord(() => host.aroundPackage(target.path, () => loadPackage(target.path)));
      case 'file':
        if (target.path.endsWith('.json')) return new ForeignRecord(() => ({ exports: readJson(target.path) }));
        return new SourceRecord(compiler.compile(target.path), target.id, this);
    }
  }
}
