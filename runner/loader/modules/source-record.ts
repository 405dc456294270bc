import type { ImportRequest, ModuleShape } from '../compile/compiled.ts';
import type { CompiledModule } from '../compile/compiled-module.ts';
import { needsCompiling } from '../compile/strip-types.ts';
import { pointAt } from '../errors.ts';
import {
  addCommonJsExports,
  hasProperties,
  makeAssignable,
  type Namespace,
  requiredNamespace,
  tolerateEarlyReads,
} from '../interop.ts';
import type { Interop } from '../rules.ts';
import type { CommonJsModule } from './commonjs.ts';
import { notYetImported, refuseNestedMock, runSteps, waitsForCaller } from './import-order.ts';
import { type ImportStyle, importStyleOf, type ModuleGraph } from './module-graph.ts';
import { ModuleHandle } from './module-handle.ts';
import { ForeignRecord, ModuleRecord } from './records.ts';
import { findBinding, findStarExports, type LinkedModule } from './star-exports.ts';

type Body = Generator<void, void> | AsyncGenerator<void, void>;
type ModuleFactory = (handle: ModuleHandle, imports: unknown[]) => (...commonJsNames: unknown[]) => () => Body;

/** An instance of a file with `import`, `export` or top-level `await`. */
export class SourceRecord extends ModuleRecord implements LinkedModule {
  readonly shape: ModuleShape;
  starred: Map<string, number> | undefined;
  hasAllExports = false;
  /** It has been in `require.cache`. */
  wasRequired = false;
  onStart: (() => void) | undefined;
  readonly #compiled: CompiledModule;
  readonly #graph: ModuleGraph;
  readonly #style: ImportStyle;
  readonly #namespace: Namespace;
  readonly #body: Body;
  readonly #module: CommonJsModule | undefined;
  /** What the code reads its imports from. */
  readonly #imports: unknown[] = [];
  #dependencies: ModuleRecord[] | undefined;
  /** How many imports have been visited with the rest of the graph. Any others are taken in turn. */
  #visited = 0;
  /** The imports whose exports are known only once they have run. */
  #late: number[] | undefined;
  #required: unknown;
  #isReadEarly = false;

  /** `module` is the one that `require` has made for the file, if that is how it was reached. */
  constructor(compiled: CompiledModule, id: string, graph: ModuleGraph, module?: () => CommonJsModule) {
    super();
    const { path, format } = compiled;
    this.shape = compiled.transformed.shape;
    this.#compiled = compiled;
    this.#graph = graph;
    this.#style = importStyleOf(compiled, graph);
    if (this.shape.earlyImports) graph.hasMocks = true;

    const borrows = this.#style.lendsCommonJsNames === true && compiled.usesCommonJsNames;
    const own =
      borrows || format === 'commonjs' ? (module?.() ?? graph.commonJs.createModule(path, undefined)) : undefined;
    const names = own ? [own.exports, graph.commonJs.createRequire(own), own, path, own.path] : [];
    const handle = new ModuleHandle(graph, path, id.slice(path.length));
    const factory = (borrows ? compiled.lendingFactory : compiled.factory) as ModuleFactory;
    this.#module = own;
    this.#body = factory(handle, this.#imports)(...names)();
    this.#body.next();
    this.#namespace = handle.namespace as Namespace;
    if (this.#style.assignableExports) makeAssignable(this.#namespace);
  }

  override get namespace(): Namespace | undefined {
    return this.shape.hasNamespace ? this.#namespace : undefined;
  }

  override get cacheEntry(): CommonJsModule | undefined {
    return this.#compiled.format === 'commonjs' ? this.#module : undefined;
  }

  /** Whether Node would take the file for an ES module as it is, with no compiler between. */
  get isNative(): boolean {
    return this.#style.interop === 'node' && !needsCompiling(this.#compiled.path);
  }

  override get exports(): unknown {
    if (!this.shape.hasNamespace) return this.#module?.exports;
    const namespace = this.#namespace;
    if ('module.exports' in namespace) return namespace['module.exports'];
    if (this.isNative) this.#required ??= requiredNamespace(this.viewFor('node'));
    else if (!('__esModule' in namespace)) Object.defineProperty(namespace, '__esModule', { value: true });
    return this.#required ?? namespace;
  }

  override viewFor(interop: Interop): Namespace {
    if (this.hasAllExports && this.shape.hasNamespace && this.isNative && Object.isExtensible(this.#namespace))
      (this.#style.isSealed ? Object.seal : Object.preventExtensions)(this.#namespace);
    return super.viewFor(interop);
  }

  linkedAt(index: number): SourceRecord | undefined {
    const dependency = this.#dependencies?.[index];
    return dependency instanceof SourceRecord && dependency.shape.hasNamespace ? dependency : undefined;
  }

  isDeclared(name: string | null): boolean {
    return name === null || !(this.starred?.has(name) || Object.hasOwn(this.shape.reexports ?? {}, name));
  }

  override link(): void {
    if (this.#dependencies) return;
    const [entered, left]: [SourceRecord[], SourceRecord[]] = [[], []];
    try {
      this.#findDependencies(entered, left);
      for (const record of left) record.#linkExports();
      for (const record of left) record.#linkImports();
    } catch (error) {
      for (const record of entered) record.#dependencies = undefined;
      throw error;
    }
  }

  protected override get mayWait(): boolean {
    return this.shape.hasTopLevelAwait || this.#visited < this.shape.imports.length || !!this.shape.earlyImports;
  }

  protected override dependencyAt(index: number): ModuleRecord | undefined {
    if (index === 0) this.onStart?.();
    // In a cycle, a hoisted function may use the import before this module's turn has come.
    if (this.#late?.includes(index - 1)) this.#bind(index - 1);
    this.#visited = index;
    return this.#takesImportsInTurn ? undefined : this.#dependencies?.[index];
  }

  protected override run(): Promise<unknown> | undefined {
    if (this.#late) for (const index of this.#late) if (index < this.#visited) this.#bindAndCheck(index);
    if (this.#visited < this.shape.imports.length || this.shape.earlyImports) return runSteps(this.#runInTurn());
    return this.#runBody();
  }

  get #takesImportsInTurn(): boolean {
    const { isCompiled, importsInTurn, isMockable } = this.#style;
    return isCompiled || importsInTurn === true || (isMockable && this.#graph.hasMocks);
  }

  #findDependencies(entered: SourceRecord[], left: SourceRecord[]): void {
    const dependencies: ModuleRecord[] = [];
    this.#dependencies = dependencies;
    entered.push(this);
    for (const request of this.shape.imports) {
      if (this.#takesImportsInTurn) break;
      const dependency = this.#find(request);
      dependencies.push(dependency);
      if (dependency instanceof SourceRecord && !dependency.#dependencies) dependency.#findDependencies(entered, left);
    }
    left.push(this);
  }

  #linkExports(): void {
    const { imports } = this.shape;
    // Imports that are taken in turn bring their names as each one runs.
    if (this.starred === undefined && !this.#style.importsInTurn && imports.some(({ star }) => star)) {
      const starred = findStarExports(this, this.#style.interop === 'node');
      const own = Object.getOwnPropertyDescriptors(this.#namespace);
      this.starred = starred;
      // A namespace lists its names in order.
      for (const name in own) delete this.#namespace[name];
      for (const name of [...Object.keys(own), ...starred.keys()].sort()) {
        const index = starred.get(name);
        if (index === undefined) Object.defineProperty(this.#namespace, name, own[name] as PropertyDescriptor);
        else this.#forward(name, index);
      }
    }
    this.hasAllExports = imports.every(({ star }, index) => !star || this.linkedAt(index)?.hasAllExports);
  }

  #linkImports(): void {
    this.#late = undefined;
    for (let index = 0; index < (this.#dependencies as ModuleRecord[]).length; index++) {
      const source = this.linkedAt(index);
      if (source) this.#bindAndCheck(index);
      if (!source?.hasAllExports) this.#late = [...(this.#late ?? []), index];
    }
  }

  /** Hoisted mocks run first, and any import may mock those that follow it. */
  *#runInTurn(): Generator<Promise<unknown>, void> {
    const { imports, earlyImports } = this.shape;
    if (earlyImports) {
      if (this.#style.refusesNestedMocks) refuseNestedMock(this.#compiled);
      for (const [index, { specifier }] of imports.entries()) this.#imports[index] = notYetImported(specifier);
      for (const index of earlyImports) yield* this.#importInTurn(index);
      const hoisting = this.#body.next();
      if (hoisting instanceof Promise) yield hoisting;
    }
    for (let index = this.#visited; index < imports.length; index++) yield* this.#importInTurn(index);
    const running = this.#runBody();
    if (running) yield running;
  }

  *#importInTurn(index: number): Generator<Promise<unknown>, void> {
    const dependency = this.#find(this.shape.imports[index] as ImportRequest);
    this.#dependencies ??= [];
    this.#dependencies[index] = dependency;
    this.awaited = dependency;
    dependency.link();
    if (dependency.namespace) this.#bind(index);
    try {
      dependency.evaluate();
    } catch (error) {
      // As after a `require` that threw, the next one tries again.
      if (this.#style.isCompiled) this.#graph.forget(dependency);
      throw error;
    }
    if (dependency.completion && !dependency.waitsFor(this) && !waitsForCaller(dependency)) yield dependency.completion;
    this.awaited = undefined;
    // Only a cycle leaves an import unfinished here, so no other module pays for this.
    if (this.#style.toleratesEarlyReads && !dependency.isEvaluated && dependency instanceof SourceRecord) {
      if (!dependency.#isReadEarly) tolerateEarlyReads(dependency.#namespace);
      dependency.#isReadEarly = true;
    }
    this.#bindAndCheck(index);
  }

  #find(request: ImportRequest): ModuleRecord {
    const [graph, { specifier }] = [this.#graph, request];
    const { condition, isCompiled } = this.#style;
    const mock = graph.interceptor?.find(specifier, this.#compiled.path, condition);
    if (mock) return mock;
    const requirer = isCompiled ? this.#module : undefined;
    if (requirer && graph.commonJs.isHooked(requirer))
      return new ForeignRecord(() => ({ exports: requirer.require(specifier) }));
    let target: ReturnType<ModuleGraph['resolve']>;
    try {
      target = graph.resolve(specifier, this.#compiled.path, condition);
    } catch (error) {
      throw this.#pointAt(request, error as Error);
    }
    return (isCompiled ? undefined : graph.partOf(target, request)) ?? graph.recordFor(target, requirer);
  }

  #forward(name: string, index: number): void {
    const imports = this.#imports as Namespace[];
    Object.defineProperty(this.#namespace, name, {
      get: () => (imports[index] as Namespace)[name],
      enumerable: true,
      configurable: true,
    });
  }

  #bind(index: number): void {
    const { whole, names, star } = this.shape.imports[index] as ImportRequest;
    const dependency = this.#dependencies?.[index] as ModuleRecord;
    const { interop } = this.#style;
    const needsView = interop !== 'compiled' || names.includes('default');
    const isRaw = whole && !needsView && this.#style.starGivesExports && needsCompiling(this.#compiled.path);
    const view =
      whole && !isRaw
        ? dependency.viewFor(interop)
        : (dependency.namespace ?? (needsView ? dependency.viewFor(interop) : dependency.exports));
    this.#imports[index] = view;
    if (!star || this.hasAllExports || !hasProperties(view)) return;
    this.starred ??= new Map();
    for (const name of Object.keys(view)) {
      if (name === 'default' || name === '__esModule' || name in this.#namespace) continue;
      this.starred.set(name, index);
      this.#forward(name, index);
    }
  }

  /** An ES module may not name an export that is not there. */
  #bindAndCheck(index: number): void {
    this.#bind(index);
    if (this.#style.interop !== 'node') return;
    const request = this.shape.imports[index] as ImportRequest;
    const dependency = this.#dependencies?.[index] as ModuleRecord;
    const source = this.linkedAt(index);
    if (request.mayNameTypes || (!source?.hasAllExports && !dependency.isEvaluated)) return;
    for (const name of request.names) {
      const isThere = name in (this.#imports[index] as Namespace);
      if (isThere ? !source || source.isDeclared(name) || findBinding(source, name) : dependency.mayLack(name))
        continue;
      const problem = `The requested module '${request.specifier}' does not provide an export named '${name}'`;
      throw this.#pointAt(request, new SyntaxError(problem));
    }
  }

  #runBody(): Promise<unknown> | undefined {
    const running = this.#body.next();
    if (this.#module) this.#module.loaded = true;
    if (this.#module && this.#style.interop === 'lenient' && this.#compiled.format === 'module')
      addCommonJsExports(this.#namespace, this.#module.exports);
    return this.shape.hasTopLevelAwait ? (running as Promise<unknown>) : undefined;
  }

  #pointAt(request: ImportRequest, error: Error): Error {
    const { line, column } = this.#compiled.map.originalOfStripped(request);
    return pointAt(error, { path: this.#compiled.path, line, column: column + 1 });
  }
}
