import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { distDir } from '../../system/install.ts';
import type { ImportRequest } from '../compile/compiled.ts';
import type { CompiledModule } from '../compile/compiled-module.ts';
import { needsCompiling } from '../compile/strip-types.ts';
import { codedError } from '../errors.ts';
import { isEsModule, type Namespace } from '../interop.ts';
import { checkExactPath } from '../resolve/exact-paths.ts';
import type { FileTarget, Target } from '../resolve/resolver.ts';
import type { Condition, ModuleRules } from '../rules.ts';
import { isAsset, loadAsset } from './assets.ts';
import { CommonJs, type CommonJsModule } from './commonjs.ts';
import { waitsForCaller } from './import-order.ts';
import type { Loader } from './loader.ts';
import type { Interceptor } from './module-graph.ts';
import { importUrl } from './native-modules.ts';
import { ForeignRecord, type ModuleRecord, SealedRecord } from './records.ts';
import { createRequireHost, type RequiringGraph } from './require-host.ts';
import { namesInCommonJs, ScriptRecord } from './script-record.ts';
import { SourceRecord } from './source-record.ts';

/** The module instances of one test file. A new registry is all that isolation of modules takes. */
export class Registry implements RequiringGraph {
  interceptor: Interceptor | undefined;
  hasMocks = false;
  rules: ModuleRules = {};
  /** What `import.meta.env` is. */
  metaEnv: object | undefined;
  /** A property of `import.meta` that only the test file has. */
  testFileMeta: { readonly path: string; readonly name: string; get(): unknown } | undefined;
  /** `alias` holds inside every package too. */
  aliasesPackages = false;
  readonly loader: Loader;
  readonly #records = new Map<string, ModuleRecord>();
  #commonJs: CommonJs | undefined;

  constructor(loader: Loader) {
    this.loader = loader;
  }

  get commonJs(): CommonJs {
    this.#commonJs ??= new CommonJs(createRequireHost(this));
    return this.#commonJs;
  }

  moreMetaOf(path: string): object | undefined {
    const { metaEnv: env, testFileMeta: own } = this;
    return this.#isProjects(path)
      ? { ...(env && { env }), ...(own?.path === path && { [own.name]: own.get() }) }
      : undefined;
  }

  resolve(specifier: string, importer: string, condition: Condition): Target {
    const target = this.loader.resolver.resolve(specifier, importer, condition, this.aliasesPackages);
    if (this.rules.needsExactPaths && condition === 'import' && this.#isProjects(importer))
      checkExactPath(specifier, importer, target);
    return target;
  }

  /** `import.meta.resolve`, which does not ask whether a relative path exists. */
  resolveToUrl(specifier: string, importer: string): string {
    const asUrl = (): string => new URL(specifier, pathToFileURL(importer)).href;
    const isPath = /^\.{0,2}(\/|$)/.test(specifier);
    if (isPath && specifier.endsWith('/')) return asUrl();
    try {
      const target = this.resolve(specifier, importer, 'import');
      if (target.kind === 'provided')
        return pathToFileURL(join(distDir, specifier === 'tmock' ? 'index.mjs' : 'compat.mjs')).href;
      return 'path' in target ? pathToFileURL(target.path).href : target.id;
    } catch (error) {
      if (isPath || URL.canParse(specifier)) return asUrl();
      throw error;
    }
  }

  /** Sets instances aside, so that they are evaluated again. The result drops the new ones, and puts these back. */
  setAside(which: 'all' | 'project'): () => void {
    const cache = this.commonJs.Module._cache;
    const isChosen = (id: string): boolean => which === 'all' || this.loader.layout.originOf(id) !== 'package';
    const take = (): [Map<string, ModuleRecord>, typeof cache] => {
      const records = new Map([...this.#records].filter(([id]) => isChosen(id)));
      const modules = Object.fromEntries(Object.entries(cache).filter(([id]) => isChosen(id)));
      for (const id of records.keys()) this.#records.delete(id);
      for (const id in modules) delete cache[id];
      return [records, modules];
    };
    const [records, modules] = take();
    return () => {
      take();
      for (const [id, record] of records) this.#records.set(id, record);
      Object.assign(cache, modules);
    };
  }

  /** One for each module that is still loading. */
  completions(): Promise<void>[] {
    return [...this.#records.values()].flatMap(({ completion }) => completion ?? []);
  }

  recordFor(target: Target, requirer?: CommonJsModule): ModuleRecord {
    let record = this.#records.get(target.id);
    if (!record || (requirer && this.#isOutOfCache(target.id, record))) {
      record = this.#createRecord(target, requirer);
      this.#records.set(target.id, record);
    }
    return record;
  }

  partOf(target: Target, request: ImportRequest): ModuleRecord | undefined {
    if (target.kind !== 'package' || this.#records.has(target.id)) return undefined;
    if (this.rules.loadsPackages || this.aliasesPackages) return undefined;
    const narrowed = this.loader.barrels.narrow(target, request);
    return narrowed && new SourceRecord(narrowed, target.id, this);
  }

  evaluatedNamespaceOf(path: string): Namespace | undefined {
    const record = this.#records.get(path);
    return record?.isEvaluated ? record.namespace : undefined;
  }

  recordToRequire(compiled: CompiledModule, module: CommonJsModule, isOwnText: boolean): ModuleRecord {
    const { path } = compiled;
    const isCached = this.commonJs.Module._cache[path] === module;
    const known = isOwnText ? this.#records.get(path) : undefined;
    // Node keeps an ES module whatever becomes of `require.cache`. A compiled one that has left it runs again.
    const isKept = known instanceof SourceRecord && (known.isNative || (isCached && !known.wasRequired));
    const record = isKept ? known : new SourceRecord(compiled, path, this, () => module);
    record.wasRequired = true;
    if (isCached && isOwnText) this.#records.set(path, record);
    // A cycle of `require` calls finds this in the cache.
    if (record.namespace && !record.isNative) module.exports = record.exports;
    return record;
  }

  forget(record: ModuleRecord): void {
    const cache = this.commonJs.Module._cache;
    for (const [id, known] of this.#records) {
      if (known !== record) continue;
      this.#records.delete(id);
      if (cache[id] === record.cacheEntry) delete cache[id];
    }
  }

  /** Loads a file that the runner names, such as a test file. It is the loader's even inside a shared package. */
  async importFile(path: string): Promise<Namespace> {
    const target = { kind: 'file', id: path, path } as const;
    const record = this.#records.get(path) ?? this.#createFileRecord(target, () => this.commonJs.main, true);
    this.#records.set(path, record);
    return this.importRecord(record, path);
  }

  async import(specifier: string, importer: string): Promise<Namespace> {
    const condition = (this.#isProjects(importer) ? this.rules.condition : undefined) ?? 'import';
    // Found at once, so that an error has its caller's stack.
    return this.importRecord(this.#find(specifier, importer, condition), importer);
  }

  require(specifier: string, importer: string): unknown {
    return this.commonJs.createModule(importer, undefined).require(specifier);
  }

  requireRecord(record: ModuleRecord, specifier: string): unknown {
    try {
      record.link();
      record.evaluate();
    } catch (error) {
      // As in Node, a later `require` tries again.
      if (!(record instanceof SourceRecord && record.isNative)) this.forget(record);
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

  async importRecord(record: ModuleRecord, importer?: string): Promise<Namespace> {
    record.link();
    // `import()` never evaluates at once. This also lets each async generator come to rest at its first `yield`.
    await undefined;
    const asker = this.rules.importsInTurn && importer ? this.#records.get(importer) : undefined;
    // A module that still waits at its top level may be waiting for this import, and be imported back by it.
    const waiter = asker !== record && asker?.completion && !asker.isEvaluated ? asker : undefined;
    const closesCycle = waiter && record.waitsFor(waiter);
    waiter?.noteImport(record);
    record.evaluate();
    if (record.completion && !closesCycle && !waitsForCaller(record)) await record.completion;
    return this.viewOf(record, importer);
  }

  /** What `import()` gives. */
  viewOf(record: ModuleRecord, importer?: string): Namespace {
    if (importer !== undefined && !this.#isProjects(importer)) return record.viewFor('node');
    const { interop, compilesJavaScript = true } = this.rules;
    // tsx unwraps a module that was compiled to CommonJS.
    const unwraps = !interop && !record.namespace && (compilesJavaScript || needsCompiling(importer ?? ''));
    return unwraps && isEsModule(record.exports) ? record.exports : record.viewFor(interop ?? 'node');
  }

  #isProjects(path: string): boolean {
    return this.loader.layout.originOf(path) === 'project';
  }

  #find(specifier: string, importer: string, condition: Condition): ModuleRecord {
    const mock = this.interceptor?.find(specifier, importer, condition);
    if (mock) return mock;
    const requirer = condition === 'require' ? this.commonJs.createModule(importer, undefined) : undefined;
    return this.recordFor(this.resolve(specifier, importer, condition), requirer);
  }

  /** Whether a test has deleted the instance from `require.cache`, or put another in its place. */
  #isOutOfCache(id: string, { cacheEntry }: ModuleRecord): boolean {
    return cacheEntry !== undefined && this.commonJs.Module._cache[id] !== cacheEntry;
  }

  #createRecord(target: Target, requirer: CommonJsModule | undefined): ModuleRecord {
    const { host, resolver, settings, transforms } = this.loader;
    if (target.kind === 'provided') return new ForeignRecord(() => host.provide(target.id));
    if (target.id === 'node:module') return new ForeignRecord(() => ({ exports: this.commonJs.Module }));
    if (target.kind === 'builtin')
      return new (this.rules.sealsBuiltins ? SealedRecord : ForeignRecord)(() => ({
        exports: host.builtin(target.id),
      }));
    if (!('path' in target)) return new ForeignRecord(() => importUrl(target.id));
    // Some files, such as those in `__mocks__`, are found without the resolver.
    resolver.observer?.(target);
    const query = target.id.slice(target.path.length);
    if (isAsset(target.path, query, settings.adopted?.assets) && !transforms?.makesModuleOf(target.id, target.path))
      return new ForeignRecord(() => loadAsset(target.path, query, settings.root, settings.adopted));
    if (target.kind === 'shared') return new ForeignRecord(() => host.loadShared(target.path));
    return this.#createFileRecord(target, () => requirer, false);
  }

  #createFileRecord(
    { id, path }: FileTarget,
    requirer: () => CommonJsModule | undefined,
    isEntry: boolean,
  ): ModuleRecord {
    const { compiler, transforms } = this.loader;
    const isData = path.endsWith('.json') && !transforms?.makesModuleOf(id, path);
    const compiled = isData ? undefined : compiler.compile(path, id);
    const isMain = isEntry && this.rules.testFileIsMain === true;
    const parent = isMain ? () => null : requirer;
    const isRequired =
      compiled?.format === 'commonjs' && id === path && this.commonJs.Module._cache[path] !== undefined;
    if (compiled?.transformed.shape.syntax !== 'module' || isRequired) {
      if (compiled?.transformed.shape.earlyImports) this.hasMocks = true;
      const load = (): CommonJsModule => this.commonJs.loadFile(path, parent(), isMain);
      return new ScriptRecord(load, () => this.#commonJsSources(compiled));
    }
    const record = new SourceRecord(compiled, id, this, () => {
      const module = this.commonJs.createModule(path, parent());
      if (isMain) this.commonJs.main = module;
      return module;
    });
    if (record.cacheEntry && id === path) this.#shareWithRequire(record, record.cacheEntry);
    return record;
  }

  /** A file that is compiled to CommonJS is in `require.cache` from when it starts to run, however it was reached. */
  #shareWithRequire(record: SourceRecord, module: CommonJsModule): void {
    record.onStart = () => {
      record.wasRequired = true;
      if (record.namespace) module.exports = record.exports;
      this.commonJs.Module._cache[module.id] = module;
    };
  }

  *#commonJsSources(first: CompiledModule | undefined): Generator<string> {
    const modules = new Set(first ? [first] : []);
    for (const { source, path } of modules) {
      yield source;
      for (const specifier of namesInCommonJs(source).reexports)
        try {
          const target = this.resolve(specifier, path, 'require');
          if ('path' in target) modules.add(this.loader.compiler.compile(target.path));
        } catch {
          // Node passes over what it cannot find or read here.
        }
    }
  }
}
