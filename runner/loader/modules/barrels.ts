// A barrel is a module that only re-exports. Where its package declares `"sideEffects": false`, an import that names
// its exports needs only the modules behind those names, as in a bundler.
import { dirname } from 'node:path';
import type { ImportRequest, Reexport } from '../compile/compiled.ts';
import { CompiledModule } from '../compile/compiled-module.ts';
import type { Compiler } from '../compile/compiler.ts';
import type { Namespace } from '../interop.ts';
import type { ProjectLayout } from '../resolve/project-layout.ts';
import type { FileTarget, Resolver } from '../resolve/resolver.ts';
import type { ModuleHandle } from './module-handle.ts';

/** Stands for a barrel that has only some of its exports. */
class NarrowedBarrel extends CompiledModule {
  constructor(barrel: CompiledModule, sources: ReadonlyMap<string, Reexport>) {
    const { imports: all } = barrel.transformed.shape;
    const kept = [...new Set([...sources.values()].map(([index]) => index))].sort((a, b) => a - b);
    const imports = kept.map((index): ImportRequest => {
      const names = [...sources.values()].flatMap(([from, name]) => (from === index ? [name] : []));
      const whole = names.includes(null);
      return { ...(all[index] as ImportRequest), star: false, whole, names: names.filter((name) => name !== null) };
    });
    const reexports = Object.fromEntries(
      [...sources].map(([name, [index, inner]]): [string, Reexport] => [name, [kept.indexOf(index), inner]]),
    );
    const shape = { ...barrel.transformed.shape, imports, reexports };
    const id = barrel.path + JSON.stringify([...sources.keys()]);
    super(barrel.path, barrel.source, 'module', { ...barrel.transformed, shape }, undefined, id);
  }

  override get factory(): unknown {
    const reexports = Object.entries(this.transformed.shape.reexports ?? {});
    return (handle: ModuleHandle, imports: Namespace[]) => () =>
      function* () {
        const namespace: Namespace = Object.create(null);
        for (const [name, [index, inner]] of reexports) {
          const get = (): unknown => {
            // Once the whole barrel is there too, a spy may have replaced its export.
            const whole = handle.evaluatedNamespace;
            if (whole) return whole[name];
            return inner === null ? imports[index] : (imports[index] as Namespace)[inner];
          };
          Object.defineProperty(namespace, name, { get, enumerable: true });
        }
        handle.export(namespace);
        yield;
      };
  }
}

interface Findings {
  /** Each export's statement. Undefined where the whole barrel must decide, as for a name that two `export *` offer. */
  readonly exports: ReadonlyMap<string, Reexport | undefined>;
  /** By the names that were asked for. */
  readonly parts: Map<string, CompiledModule>;
}

/** Finds out, once a worker, which part of a barrel an import needs. */
export class Barrels {
  readonly #findings = new WeakMap<CompiledModule, Findings>();
  readonly #reachCycles = new WeakMap<CompiledModule, boolean>();

  constructor(
    readonly layout: ProjectLayout,
    readonly resolver: Resolver,
    readonly compiler: Compiler,
  ) {}

  /** What to evaluate for the import, if less than the whole target will do. */
  narrow(target: FileTarget, request: ImportRequest): CompiledModule | undefined {
    try {
      const part = this.#partOf(target, request);
      // In a cycle it matters which module is entered first, and the barrel's order decides that.
      return part && !this.#reachesCycle(part, new Set()) ? part : undefined;
    } catch {
      // Loading the whole barrel meets the same error, and places it.
      return undefined;
    }
  }

  #partOf(target: FileTarget, { whole, star, names }: ImportRequest): CompiledModule | undefined {
    if (whole || star || names.length === 0) return undefined;
    const barrel = this.#pureModule(target);
    if (!barrel?.transformed.shape.isBarrel) return undefined;
    const { exports, parts } = this.#findingsOf(barrel);
    const key = JSON.stringify(names);
    if (!parts.has(key) && names.every((name) => exports.get(name)))
      parts.set(key, new NarrowedBarrel(barrel, new Map(names.map((name) => [name, exports.get(name) as Reexport]))));
    return parts.get(key);
  }

  #findingsOf(barrel: CompiledModule): Findings {
    const findings = this.#findings.get(barrel) ?? { exports: this.#exportsOf(barrel), parts: new Map() };
    if (barrel.isInstalled) this.#findings.set(barrel, findings);
    return findings;
  }

  /** The target's code, if it is an ES module of a package that has no side effects. */
  #pureModule(target: FileTarget | undefined): CompiledModule | undefined {
    if (target?.kind !== 'package' || target.id !== target.path) return undefined;
    const { layout } = this;
    if (layout.packages.nearestManifest(dirname(target.path)).sideEffects !== false) return undefined;
    return layout.originOf(target.path) === 'package' ? this.#esModule(target) : undefined;
  }

  #esModule(target: FileTarget | undefined): CompiledModule | undefined {
    if (!target || target.kind === 'shared' || !/\.m?js$/.test(target.path)) return undefined;
    const module = this.compiler.compile(target.path);
    return module.transformed.shape.hasNamespace ? module : undefined;
  }

  #targetOf({ specifier }: ImportRequest, importer: CompiledModule): FileTarget | undefined {
    const target = this.resolver.resolve(specifier, importer.path, 'import');
    return 'path' in target ? target : undefined;
  }

  /** Empty if the module passes on something that may have side effects, or whose names only running it would tell. */
  #exportsOf(module: CompiledModule): Map<string, Reexport | undefined> {
    const { imports, reexports = {} } = module.transformed.shape;
    const exports = new Map<string, Reexport | undefined>();
    for (const [index, request] of imports.entries()) {
      const target = this.#targetOf(request, module);
      if (!target || this.layout.packages.nearestManifest(dirname(target.path)).sideEffects !== false) return new Map();
      const names = request.star ? this.#starNamesOf(this.#pureModule(target), new Set([module])) : [];
      if (!names) return new Map();
      for (const name of names) exports.set(name, exports.has(name) ? undefined : [index, name]);
    }
    return new Map([...exports, ...Object.entries(reexports)]);
  }

  /** What `export *` from the module brings, if its text tells. */
  #starNamesOf(module: CompiledModule | undefined, entered: Set<CompiledModule>): Set<string> | undefined {
    if (!module || entered.has(module)) return undefined;
    const { imports, exportNames = [] } = module.transformed.shape;
    const names = new Set(exportNames.filter((name) => name !== 'default'));
    for (const request of imports.filter(({ star }) => star)) {
      const source = this.#pureModule(this.#targetOf(request, module));
      const more = this.#starNamesOf(source, new Set([...entered, module]));
      if (!more) return undefined;
      for (const name of more) names.add(name);
    }
    return names;
  }

  #reachesCycle(module: CompiledModule, entered: Set<string>): boolean {
    const known = entered.has(module.id) || this.#reachCycles.get(module);
    if (known !== undefined) return known;
    entered.add(module.id);
    const reachesCycle = module.transformed.shape.imports.some((request) => {
      const target = this.#targetOf(request, module);
      const next = target && (this.#partOf(target, request) ?? this.#esModule(target));
      return next && this.#reachesCycle(next, entered);
    });
    entered.delete(module.id);
    this.#reachCycles.set(module, reachesCycle);
    return reachesCycle;
  }
}
