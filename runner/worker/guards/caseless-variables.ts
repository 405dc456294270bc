/** On Windows the names of variables have no case, but Node gives a thread a copy in which they do. */
export function ignoringCase(variables: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const stored = (key: string | symbol): string | symbol => {
    if (typeof key !== 'string' || Object.hasOwn(variables, key)) return key;
    return Object.keys(variables).find((name) => name.toUpperCase() === key.toUpperCase()) ?? key;
  };
  return new Proxy(variables, {
    get: (env, key) => Reflect.get(env, stored(key)),
    set: (env, key, value) => Reflect.set(env, stored(key), value),
    has: (env, key) => Reflect.has(env, stored(key)),
    deleteProperty: (env, key) => Reflect.deleteProperty(env, stored(key)),
    defineProperty: (env, key, wanted) => Reflect.defineProperty(env, stored(key), wanted),
    getOwnPropertyDescriptor: (env, key) => Reflect.getOwnPropertyDescriptor(env, stored(key)),
  });
}
