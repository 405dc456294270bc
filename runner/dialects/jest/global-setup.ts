import type { Namespace } from '../../loader/interop.ts';

/** Makes an environment of a `globalSetup` or `globalTeardown` module. Jest does not limit their time. */
export function asEnvironment(exports: Namespace, role: string, rootDir: string): object {
  const main = exports.default;
  if (typeof main !== 'function') throw new TypeError('It must export a function as its default.');
  if (role === 'teardown') return { timeout: 0, tearDown: () => main({ rootDir }) };
  return { timeout: 0, setUp: async () => void (await main({ rootDir })) };
}
