import { types } from 'node:util';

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
  for (const name of Object.keys(exports)) {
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

/** CommonJS exports as an ES module imports them: `default` is all of them. */
export function nodeNamespace(exports: unknown): Namespace {
  return copyExports(withDefault(exports), exports);
}

/** CommonJS exports as Vitest imports them: `__esModule` is honoured, but there is always a default. */
export function vitestNamespace(exports: unknown): Namespace {
  return isEsModule(exports) && 'default' in exports ? exports : liveNamespace(exports);
}

/** CommonJS exports as an `import` compiled to `require` sees them: live, and with `__esModule` honoured. */
export function compiledNamespace(exports: unknown): Namespace {
  return isEsModule(exports) ? exports : liveNamespace(exports);
}

function liveNamespace(exports: unknown): Namespace {
  const namespace = withDefault(exports);
  if (!hasProperties(exports)) return namespace;
  for (const name in exports) if (name !== 'default') forward(namespace, name, exports);
  return Object.setPrototypeOf(namespace, exports);
}
