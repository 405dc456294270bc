import { relative, resolve } from 'node:path';
import fastGlob from '../../plan/fast-glob.cts';
import { toPosix } from '../../system/paths.ts';
import { statOf } from '../../system/real-fs.ts';
import { UsageError } from '../../system/usage-error.ts';
import type { Adoption } from '../common/adoption.ts';
import { NODE_FLAGS, splitNodeFlags, startsBareNode } from '../common/node-flags.ts';
import type { Reader } from '../common/reader.ts';
import { table } from './table.ts';

/** Node's own rules for finding tests below a folder, which ends in a slash. */
function usualPatterns(folder: string): string[] {
  const stripsTypes = Boolean(Reflect.get(process.features, 'typescript'));
  const ending = stripsTypes ? '.@(js|cjs|mjs|ts|cts|mts)' : '.@(js|cjs|mjs)';
  const names = /(^|\/)test\/$/.test(folder) ? ['**/*'] : ['**/test/**/*', '**/@(test|test-*|*[._-]test)'];
  return names.map((name) => `${folder}${name}${ending}`);
}

function patternsOf(given: string, adoption: Adoption): string[] {
  const { cwd, paths } = adoption.context;
  const stats = statOf(resolve(cwd, given));
  if (!stats && fastGlob().isDynamicPattern(given)) return [adoption.glob(given, cwd)];
  if (!stats && paths.length === 0) throw new UsageError(`The test script names ${given}, and there is no such file.`);
  const path = toPosix(relative(adoption.globBase, resolve(cwd, given)));
  const escaped = path && fastGlob().escapePath(path);
  return stats?.isDirectory() ? usualPatterns(escaped && `${escaped}/`) : [escaped];
}

export const reader: Reader = {
  table,
  async read(adoption) {
    const { flags, positionals, given } = adoption.context.args;
    const isForNode = (name: string): boolean =>
      name in NODE_FLAGS || /^(require|experimental-test-module-mocks)$/.test(name) || !(name in table.flags);
    const nodeFlags = given.flatMap(({ name, entry, words }) => (entry && isForNode(name) ? words : []));
    const { execArgv, preloads } = splitNodeFlags(nodeFlags, adoption);
    const include = (positionals.length > 0 ? positionals : ['.']).flatMap((path) => patternsOf(path, adoption));
    Object.assign(adoption.config, {
      dialect: 'node-test',
      include,
      setupFiles: preloads,
      execArgv,
      timeout: Number(flags['test-timeout'] ?? 0),
      workers: Number(flags['test-concurrency']) || undefined,
    });
    adoption.adopted = {
      allowsEmptyFiles: true,
      restrictions: { needsExactPaths: startsBareNode(adoption.context.command, nodeFlags) },
      listing: { orders: Object.fromEntries(include.map((pattern) => [pattern, 'alphabet'])), isSorted: true },
      engineOptions: { forceExit: flags['test-force-exit'], countsEmptyFiles: true },
    };
  },
  comparison: async () => (await import('./comparison.ts')).comparison,
};
