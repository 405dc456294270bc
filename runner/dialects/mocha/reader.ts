import type { Namespace } from '../../loader/interop.ts';
import type { Reader } from '../common/reader.ts';
import { listOf } from '../common/values.ts';
import { adoptMocha } from './config.ts';
import { readOptions } from './sources.ts';
import { table } from './table.ts';

/** With `parallel`, the global fixtures of a required module run in the main thread, as they do under Mocha. */
function asEnvironment(namespace: Namespace): object {
  const exports: Namespace = { ...namespace, ...Object(namespace.default) };
  const shared = {};
  const run = (name: string) => async (): Promise<void> => {
    for (const fixture of listOf<() => unknown>(exports[name])) await fixture.call(shared);
  };
  return { timeout: 0, setUp: run('mochaGlobalSetup'), tearDown: run('mochaGlobalTeardown') };
}

export const reader: Reader = {
  table,
  read: async (adoption) => adoptMocha(await readOptions(adoption), adoption),
  asEnvironment,
  comparison: async () => (await import('./comparison.ts')).comparison,
};
