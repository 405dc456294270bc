import type { Namespace } from '../../loader/interop.ts';

type Step = (context?: object) => unknown;

/** The project that a set-up belongs to. As JSON, this is the set-up's role. */
export interface SetupOwner {
  readonly name: string;
  readonly root: string;
  readonly providedPrefix: string;
}

/** Makes an environment of a `globalSetup` module. Vitest does not limit its time. */
export function asEnvironment(exports: Namespace, role: string): object {
  const { name, root, providedPrefix } = JSON.parse(role) as SetupOwner;
  const main = (typeof exports.default === 'function' ? exports.default : undefined) as Step | undefined;
  const { setup = main, teardown } = { ...(main ? {} : (exports.default as object)), ...exports } as Record<
    string,
    Step
  >;
  if (!setup && !teardown) throw new TypeError('It must export a function as its default, or setup and teardown.');

  let returned: unknown;
  return {
    timeout: 0,
    async setUp() {
      const data: Namespace = {};
      const provide = (key: string, value: unknown): void => void Reflect.set(data, providedPrefix + key, value);
      const getProvidedContext = (): Namespace =>
        Object.fromEntries(Object.entries(data).map(([key, value]) => [key.slice(providedPrefix.length), value]));
      const project = { name, config: { name, root }, provide, getProvidedContext, onTestsRerun: () => {} };
      returned = await setup?.({ ...project, isRootProject: () => providedPrefix === '' });
      return data;
    },
    async tearDown() {
      await (typeof returned === 'function' ? returned() : teardown?.());
    },
  };
}
