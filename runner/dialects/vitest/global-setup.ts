import type { Namespace } from '../../loader/interop.ts';

type Step = (context?: object) => unknown;

/** Makes an environment of a `globalSetup` module. Vitest does not limit its time. */
export function asEnvironment(exports: Namespace, _role: string, rootDir: string): object {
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
      const provide = (key: string, value: unknown): void => void Reflect.set(data, key, value);
      returned = await setup?.({ provide, config: { root: rootDir }, onTestsRerun: () => {} });
      return data;
    },
    async tearDown() {
      if (typeof returned === 'function') await returned();
      await teardown?.();
    },
  };
}
