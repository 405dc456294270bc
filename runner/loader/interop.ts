import { types } from 'node:util';
import type { Interop } from './rules.ts';

export type Namespace = Record<string, unknown>;

export function hasProperties(value: unknown): value is Namespace {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

export function isEsModule(exports: unknown): exports is Namespace {
  return hasProperties(exports) && (types.isModuleNamespaceObject(exports) || exports.__esModule === true);
}

export function markNamespace(namespace: Namespace): Namespace {
  return Object.defineProperty(namespace, Symbol.toStringTag, { value: 'Module' });
}

/** Exports are configurable, unlike Node's, so that a spy can replace them. */
export function forward(namespace: Namespace, name: string, source: Namespace): void {
  Object.defineProperty(namespace, name, { get: () => source[name], enumerable: true, configurable: true });
}

/** Copies the properties of `exports` as they are now, which is what an ES module sees of CommonJS in Node. */
export function copyExports(namespace: Namespace, exports: unknown): Namespace {
  if (!hasProperties(exports)) return namespace;
  // Compilers define `__esModule`, and at times exports too, as not enumerable. A function's own are no exports.
  const isCompiled = Object.hasOwn(exports, '__esModule') && typeof exports === 'object';
  for (const name of isCompiled ? Object.getOwnPropertyNames(exports) : Object.keys(exports)) {
    if (name === 'default') continue;
    const descriptor = Object.getOwnPropertyDescriptor(exports, name);
    // A getter may be costly or deprecated, so it runs only if the export is used.
    if (descriptor?.get) forward(namespace, name, exports);
    else Object.defineProperty(namespace, name, { value: exports[name], enumerable: true, configurable: true });
  }
  return namespace;
}

function withDefault(exports: unknown): Namespace {
  const descriptor = { value: exports, enumerable: true, configurable: true };
  return markNamespace(Object.create(null, { default: descriptor }));
}

/** CommonJS exports as an `import` sees them. */
export function namespaceFor(interop: Interop, exports: unknown): Namespace {
  if (interop === 'node') return copyExports(withDefault(exports), exports);
  return isEsModule(exports) && (interop === 'compiled' || 'default' in exports) ? exports : liveNamespace(exports);
}

/** An ES module as Node's `require` gives it. One with a default export is marked, for code that was compiled. */
export function requiredNamespace(namespace: Namespace): Namespace {
  if (!('default' in namespace) || '__esModule' in namespace) return namespace;
  const marked = markNamespace(Object.create(null));
  for (const name of [...Object.keys(namespace), '__esModule'].sort())
    forward(marked, name, name === '__esModule' ? { __esModule: true } : namespace);
  return marked;
}

/** For an ES module that was lent `module` and `exports`: what it has put there is exported too. */
export function addCommonJsExports(namespace: Namespace, exports: unknown): void {
  const isUntouched =
    Object.getPrototypeOf(exports ?? 0) === Object.prototype && Object.keys(exports as object).length === 0;
  if (isUntouched) return;
  const view = namespaceFor('lenient', exports);
  for (const name of Object.keys(view)) if (!(name in namespace)) forward(namespace, name, view);
}

/** For a runner that compiles modules to CommonJS, whose tests may assign to an export. */
export function makeAssignable(namespace: Namespace): void {
  for (const name of Object.keys(namespace))
    Object.defineProperty(namespace, name, {
      set: (value) => void Object.defineProperty(namespace, name, { value, writable: true }),
    });
}

/** Makes each export `undefined` for as long as reading it would throw. */
export function tolerateEarlyReads(namespace: Namespace): void {
  for (const [name, { get: read, configurable }] of Object.entries(Object.getOwnPropertyDescriptors(namespace))) {
    if (!read || !configurable) continue;
    const get = (): unknown => {
      try {
        return read();
      } catch {
        return undefined;
      }
    };
    Object.defineProperty(namespace, name, { get });
  }
}

function liveNamespace(exports: unknown): Namespace {
  const namespace = withDefault(exports);
  if (!hasProperties(exports)) return namespace;
  for (const name in exports) if (name !== 'default') forward(namespace, name, exports);
  return Object.setPrototypeOf(namespace, exports);
}
