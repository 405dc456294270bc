import type Module from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Dialect } from '../../../src/config.ts';
import type { ImportRequest } from '../compile/compiled.ts';
import type { CompiledModule } from '../compile/compiled-module.ts';
import { pointAt } from '../errors.ts';
import { forward, hasProperties, markNamespace, type Namespace } from '../interop.ts';
import { createCommonJsModule } from './commonjs.ts';
import { notYetImported, runSteps, waitsForCaller } from './import-order.ts';
import { makeAssignable } from './meta-env.ts';
import { ModuleRecord } from './records.ts';
import type { Registry } from './registry.ts';

type CommonJsArguments = [exports: unknown, require: unknown, module: Module, filename: string, dirname: string];
type ScriptFactory = (loader: Handle) => (...args: CommonJsArguments) => void;
type Body = Generator<void, void> | AsyncGenerator<void, void>;
type ModuleFactory = (loader: Handle, imports: unknown[]) => (...args: Partial<CommonJsArguments>) => () => Body;

/** What compiled code knows as `__loader`. */
class Handle {
  namespace: Namespace | undefined;
  #meta: object | undefined;

  constructor(
    readonly registry: Registry,
    readonly path: string,
    readonly query: string,
  ) {}

  get meta(): object {
    this.#meta ??= Object.assign(Object.create(null), {
      url: pathToFileURL(this.path).href + this.query,
      filename: this.path,
      dirname: dirname(this.path),
      resolve: (specifier: string) => this.registry.resolveToUrl(specifier, this.path),
      ...(this.registry.metaEnv && { env: this.registry.metaEnv }),
    });
    return this.#meta as object;
  }

  export(namespace: Namespace): void {
    this.namespace = markNamespace(namespace);
  }

  import(specifier: unknown): Promise<Namespace> {
    return this.registry.import(String(specifier), this.path);
  }
}

/** An instance of a file that the loader compiled. */
export class SourceRecord extends ModuleRecord {
  readonly #compiled: CompiledModule;
  readonly #handle: Handle;
  readonly #imports: unknown[] = [];
  readonly #body: Body | undefined;
  /** Undefined where Node's rules hold, as they do in a package. */
  readonly #dialect: Dialect | undefined;
  #dependencies: ModuleRecord[] | undefined;
  #linkError: unknown;
  #module: Module | undefined;

  constructor(compiled: CompiledModule, id: string, registry: Registry) {
    super();
    this.#compiled = compiled;
    this.#handle = new Handle(registry, compiled.path, id.slice(compiled.path.length));
    if (compiled.transformed.shape.earlyImports) registry.importsInOrder = true;
    if (compiled.transformed.shape.syntax === 'script') return;
    if (registry.dialect && !registry.loader.layout.isNative(compiled.path)) this.#dialect = registry.dialect;
    const borrows = this.#dialect !== undefined && compiled.usesCommonJsNames;
    const factory = (borrows ? compiled.lendingFactory : compiled.factory) as ModuleFactory;
    const names = borrows || compiled.format === 'commonjs' ? this.#commonJsArguments() : [];
    this.#body = factory(this.#handle, this.#imports)(...names)();
    this.#body.next();
    if (this.#dialect === 'jest') makeAssignable(this.#handle.namespace as Namespace);
  }

  get module(): Module {
    this.#module ??= createCommonJsModule(this.#compiled.path, this.#handle.registry);
    return this.#module;
  }

  override get namespace(): Namespace | undefined {
    return this.#compiled.transformed.shape.hasNamespace ? this.#handle.namespace : undefined;
  }

  override get exports(): unknown {
    const { namespace } = this;
    if (!namespace) return this.module.exports;
    if ('module.exports' in namespace) return namespace['module.exports'];
    return '__esModule' in namespace ? namespace : Object.defineProperty(namespace, '__esModule', { value: true });
  }

  override link(): void {
    if (this.#linkError) throw this.#linkError;
    if (this.#dependencies) return;
    this.#dependencies = [];
    try {
      for (const request of this.#compiled.transformed.shape.imports) {
        if (this.#handle.registry.importsInOrder) break;
        const dependency = this.#find(request);
        const index = this.#dependencies.push(dependency) - 1;
        dependency.link();
        // In a cycle, a hoisted function may use this import before the module's turn has come.
        if (dependency.namespace) this.#bind(index);
      }
    } catch (error) {
      this.#linkError = error;
      throw error;
    }
  }

  protected override run(): Promise<void> | undefined {
    const { registry } = this.#handle;
    const dependencies = this.#dependencies ?? [];
    let waits: Promise<void>[] | undefined;
    if (registry.importsInOrder) return runSteps(this.#runInOrder(0));
    for (let index = 0; index < dependencies.length; index++) {
      if (registry.importsInOrder) return runSteps(this.#runInOrder(index, waits));
      const dependency = dependencies[index] as ModuleRecord;
      dependency.evaluate();
      if (dependency.completion) waits = [...(waits ?? []), dependency.completion.then(() => this.#bind(index))];
      else this.#bind(index);
    }
    return waits ? Promise.all(waits).then(() => this.#runBody()) : this.#runBody();
  }

  /** Hoisted mocks run first, and any import may mock those that follow it. */
  *#runInOrder(from: number, waits: Promise<void>[] = []): Generator<Promise<unknown>, void> {
    const { imports, earlyImports } = this.#compiled.transformed.shape;
    yield* waits;
    if (earlyImports && this.#body) {
      for (const [index, { specifier }] of imports.entries()) this.#imports[index] = notYetImported(specifier);
      for (const index of earlyImports) yield* this.#importInTurn(index);
      const hoisting = this.#body.next();
      if (hoisting instanceof Promise) yield hoisting;
    }
    for (let index = from; index < imports.length; index++) yield* this.#importInTurn(index);
    const running = this.#runBody();
    if (running) yield running;
  }

  *#importInTurn(index: number): Generator<Promise<unknown>, void> {
    const dependency = this.#find(this.#compiled.transformed.shape.imports[index] as ImportRequest);
    this.#dependencies ??= [];
    this.#dependencies[index] = dependency;
    this.awaited = dependency;
    dependency.link();
    if (dependency.namespace) this.#bind(index);
    dependency.evaluate();
    if (dependency.completion && !dependency.waitsFor(this) && !waitsForCaller(dependency)) yield dependency.completion;
    this.awaited = undefined;
    this.#bind(index);
  }

  #commonJsArguments(): CommonJsArguments {
    const { module } = this;
    return [module.exports, module.require, module, module.filename, module.path];
  }

  #find(request: ImportRequest): ModuleRecord {
    const { registry } = this.#handle;
    const { path, format } = this.#compiled;
    const isImport = this.#dialect ? this.#dialect === 'vitest' : format === 'module';
    const condition = isImport ? 'import' : 'require';
    const mock = registry.interceptor?.find(request.specifier, path, condition);
    if (mock) return mock;
    let target: ReturnType<Registry['resolve']>;
    try {
      target = registry.resolve(request.specifier, path, condition);
    } catch (error) {
      throw this.#pointAt(request, error as Error);
    }
    return registry.recordFor(target);
  }

  #bind(index: number): void {
    const request = this.#compiled.transformed.shape.imports[index] as ImportRequest;
    const dependency = this.#dependencies?.[index] as ModuleRecord;
    let view: unknown;
    if (this.#dialect === 'vitest') view = dependency.vitestView;
    else if (this.#compiled.format === 'module' && !this.#dialect) view = dependency.nodeView;
    else if (request.whole || request.names.includes('default')) view = dependency.compiledView;
    else view = dependency.namespace ?? dependency.exports;
    this.#imports[index] = view;

    const own = this.#handle.namespace as Namespace;
    if (request.star && hasProperties(view))
      for (const name of Object.keys(view))
        if (name !== 'default' && name !== '__esModule' && !(name in own)) forward(own, name, view);
  }

  /** An ES module may not name an export that is not there. */
  #checkImportedNames(): void {
    this.#compiled.transformed.shape.imports.forEach((request, index) => {
      const dependency = this.#dependencies?.[index] as ModuleRecord;
      const view = this.#imports[index] as Namespace;
      for (const name of request.names) {
        if (name in view || !dependency.isEvaluated || dependency.mayLackExports) continue;
        const problem = `The requested module '${request.specifier}' does not provide an export named '${name}'`;
        throw this.#pointAt(request, new SyntaxError(problem));
      }
    });
  }

  #runBody(): Promise<void> | undefined {
    const { format, factory, transformed } = this.#compiled;
    if (format === 'module' && !this.#dialect) this.#checkImportedNames();
    if (transformed.shape.hasTopLevelAwait) return (this.#body as AsyncGenerator).next().then(() => {});
    if (this.#body) this.#body.next();
    else (factory as ScriptFactory)(this.#handle).apply(this.module.exports, this.#commonJsArguments());
    if (this.#module) this.#module.loaded = true;
    return undefined;
  }

  #pointAt(request: ImportRequest, error: Error): Error {
    const { line, column } = this.#compiled.map.originalOfStripped(request);
    return pointAt(error, { path: this.#compiled.path, line, column: column + 1 });
  }
}
