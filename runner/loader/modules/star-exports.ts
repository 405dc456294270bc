import type { ModuleShape } from '../compile/compiled.ts';
import type { Namespace } from '../interop.ts';

/** As much of a linked ES module as following its exports takes. */
export interface LinkedModule {
  readonly shape: ModuleShape;
  readonly namespace: Namespace | undefined;
  /** The names that `export *` has added so far, each with the index of its statement. */
  readonly starred: ReadonlyMap<string, number> | undefined;
  /** All that its `export *` statements bring is in the namespace. */
  readonly hasAllExports: boolean;
  /** Whether the export is a binding of the module's own. */
  isDeclared(name: string | null): boolean;
  /** Undefined where that import is no ES module of the loader's. */
  linkedAt(index: number): LinkedModule | undefined;
}

/** A module, and its own name for a binding. Null stands for its namespace. */
type Binding = readonly [LinkedModule, string | null];

/** Follows re-exports to their end. Undefined if they go round in a circle. */
export function findBinding(module: LinkedModule, name: string): Binding | undefined {
  const seen: Binding[] = [];
  for (let binding: Binding = [module, name]; ; ) {
    const [holder, held]: Binding = binding;
    if (held === null) return binding;
    if (seen.some(([other, otherName]) => other === holder && otherName === held)) return undefined;
    seen.push(binding);
    const { reexports = {} } = holder.shape;
    const [index, inner] = (Object.hasOwn(reexports, held) && reexports[held]) || [holder.starred?.get(held), held];
    const next: LinkedModule | undefined = index === undefined ? undefined : holder.linkedAt(index);
    if (!next) return binding;
    binding = [next, inner];
  }
}

/** In a cycle, what a module's own `export *` statements bring is not in its namespace yet. */
function offersOf(module: LinkedModule, seen: Set<LinkedModule>): LinkedModule[] {
  if (seen.has(module)) return [];
  seen.add(module);
  const inner = module.shape.imports.flatMap(({ star }, index) => {
    const source = star && !module.hasAllExports ? module.linkedAt(index) : undefined;
    return source ? offersOf(source, seen) : [];
  });
  return [module, ...inner];
}

/**
 * The names that a module's `export *` statements bring from other ES modules, each with the index of its statement.
 * With `dropsAmbiguous`, a name that stands for two bindings is left out, as the standard says.
 */
export function findStarExports(module: LinkedModule, dropsAmbiguous: boolean): Map<string, number> {
  const own = module.namespace as Namespace;
  const found = new Map<string, number>();
  const holders = new Map<string, LinkedModule>();
  const ambiguous: string[] = [];
  const seen = new Set([module]);
  for (const [index, { star }] of module.shape.imports.entries()) {
    const source = star ? module.linkedAt(index) : undefined;
    if (!source) continue;
    const offers = source.hasAllExports ? [source] : offersOf(source, seen);
    for (const holder of offers)
      for (const name of Object.keys(holder.namespace ?? {})) {
        if (name === 'default' || name in own) continue;
        const earlier = holders.get(name);
        // What leads back to this module brings nothing.
        if (!earlier || findBinding(earlier, name)?.[0] === module) {
          found.set(name, index);
          holders.set(name, holder);
        } else if (dropsAmbiguous && found.get(name) !== index) {
          const [a, b] = [findBinding(earlier, name), findBinding(holder, name)];
          if (a && b && a[0] !== b[0] && b[0] !== module && a[0].isDeclared(a[1]) && b[0].isDeclared(b[1]))
            ambiguous.push(name);
        }
      }
  }
  for (const name of ambiguous) found.delete(name);
  return found;
}
