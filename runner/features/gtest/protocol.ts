import { resolve } from 'node:path';
import type { Shard } from '../../plan/shard.ts';
import type { Protocol } from '../../settings/resolve.ts';
import { UsageError } from '../../system/usage-error.ts';
import { isProtocolFlag } from './detect.ts';
import { collectFlagValues } from './flag-values.ts';
import { FLAGS, type FlagName, type FlagSettings, type FlagValue } from './flags.ts';

export { touchMarkerFiles } from './marker-files.ts';

function shardOf(
  { totalShards = -1, shardIndex = -1 }: FlagSettings,
  given: Map<FlagName, FlagValue>,
): Shard | undefined {
  if (totalShards === -1 && shardIndex === -1) return undefined;
  if (shardIndex >= 0 && shardIndex < totalShards) return { index: shardIndex + 1, total: totalShards };
  const [total, index] = [given.get('gtest_total_shards'), given.get('gtest_shard_index')];
  if (total && index)
    throw new UsageError(
      `${index.origin} is ${shardIndex} and ${total.origin} is ${totalShards}, but the index must be from 0 and below the total.`,
    );
  throw new UsageError(
    `${(total ?? index)?.origin} is set, but the ${total ? 'index of the shard' : 'number of shards'} is not.`,
  );
}

/** Takes GoogleTest's flags out of `args`, and gives what they, its variables and Bazel's mean to tmock. */
export function readProtocol(
  args: readonly string[],
  env: NodeJS.ProcessEnv,
  root: string,
): { args: string[]; protocol: Protocol } {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const isTaken = (word: string, position: number): boolean => position < end && isProtocolFlag(word);
  const words = args.filter(isTaken);
  const given = collectFlagValues(words, env, root);

  const fromFlags: FlagSettings = {};
  const fromEnvironment: FlagSettings = words.length > 0 ? { reporter: ['gtest'] } : {};
  for (const [name, one] of given) Object.assign(one.isFlag ? fromFlags : fromEnvironment, FLAGS[name](one, root));
  const all = { ...fromEnvironment, ...fromFlags };

  const shard = shardOf(all, given);
  if (all.listTests) Object.assign(fromFlags, { reporter: ['gtest'], shard: undefined });
  else if (shard) ('shardIndex' in fromFlags || 'totalShards' in fromFlags ? fromFlags : fromEnvironment).shard = shard;
  if (all.brief) fromEnvironment.reporter ??= ['brief'];
  if (env.TEST_TMPDIR) fromEnvironment.tempDir = resolve(root, env.TEST_TMPDIR);
  if (env.XML_OUTPUT_FILE && !given.has('gtest_output') && !all.listTests)
    fromEnvironment.gtestOutput = { kind: 'junit', path: resolve(root, env.XML_OUTPUT_FILE) };

  const strictness = given.get('gmock_default_mock_behavior');
  const rerunFlags = strictness ? [`--gmock_default_mock_behavior=${strictness.value}`] : [];
  return {
    args: args.filter((word, position) => !isTaken(word, position)),
    protocol: { fromFlags, fromEnvironment, rerunFlags },
  };
}
