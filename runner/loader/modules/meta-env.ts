const FLAGS = ['DEV', 'PROD', 'SSR'];

/** Vite's `import.meta.env`. It is a view of `process.env`, so that `vi.stubEnv` reaches it. */
export function createMetaEnv(): Record<string, unknown> {
  const defaults: Record<string, unknown> = {
    MODE: 'test',
    BASE_URL: '/',
    DEV: true,
    PROD: false,
    SSR: !('document' in globalThis),
  };
  const read = (name: string | symbol): unknown => {
    const value = process.env[name as string];
    if (value === undefined) return defaults[name as string];
    return FLAGS.includes(name as string) ? !/^(|0|false)$/.test(value) : value;
  };
  return new Proxy(defaults, {
    get: (_, name) => read(name),
    has: (_, name) => read(name) !== undefined,
    set: (_, name, value) => Reflect.set(process.env, name, value),
    deleteProperty: (_, name) => Reflect.deleteProperty(process.env, name),
    ownKeys: () => Object.keys({ ...defaults, ...process.env }),
    getOwnPropertyDescriptor: (_, name) =>
      read(name) === undefined
        ? undefined
        : { value: read(name), enumerable: true, configurable: true, writable: true },
  });
}
