import type { Namespace } from '../../loader/interop.ts';
import type { Adopted } from '../../system/adopted.ts';

type Role = NonNullable<Adopted['globalSetups']>[string];
type Step = (context?: object) => unknown;

/** Makes an environment of a `globalSetup` or `globalTeardown` module. Neither runner limits their time. */
export function asEnvironment(exports: Namespace, role: Role, rootDir: string): object {
  const main = (typeof exports.default === 'function' ? exports.default : undefined) as Step | undefined;
  const { setup = main, teardown } = { ...(main ? {} : (exports.default as object)), ...exports } as Record<
    string,
    Step
  >;
  if (!setup && !teardown) throw new TypeError('It must export a function as its default, or setup and teardown.');
  if (role === 'jestTeardown') return { timeout: 0, tearDown: () => main?.({ rootDir }) };
  if (role === 'jestSetup') return { timeout: 0, setUp: async () => void (await main?.({ rootDir })) };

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
