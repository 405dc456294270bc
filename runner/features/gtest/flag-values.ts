import { resolve } from 'node:path';
import { causeOf } from '../../../reporters/output/report-error.ts';
import { readText } from '../../system/text.ts';
import { suggestion, UsageError } from '../../system/usage-error.ts';
import { isProtocolFlag } from './detect.ts';
import { FLAG_NAMES, type FlagName, type FlagValue, isFlagName } from './flags.ts';

type Entry = readonly [FlagName, FlagValue];

const BAZEL_VARIABLES: Record<string, FlagName> = {
  TEST_TOTAL_SHARDS: 'gtest_total_shards',
  TEST_SHARD_INDEX: 'gtest_shard_index',
  TESTBRIDGE_TEST_ONLY: 'gtest_filter',
  TESTBRIDGE_TEST_RUNNER_FAIL_FAST: 'gtest_fail_fast',
  TEST_RANDOM_SEED: 'gtest_random_seed',
};

function fromVariables(env: NodeJS.ProcessEnv): Entry[] {
  const withVariable = FLAG_NAMES.filter((name) => name.startsWith('gtest_') && name !== 'gtest_list_tests');
  const variables = [
    ...Object.entries(BAZEL_VARIABLES),
    ...withVariable.map((name) => [name.toUpperCase(), name] as const),
  ];
  return variables
    .filter(([variable]) => env[variable])
    .map(([variable, name]) => [name, { value: env[variable], origin: variable, isFlag: false }]);
}

function fromFlagFile(named: string | undefined, root: string): Entry[] {
  if (!named) throw new UsageError('--gtest_flagfile needs a value, as in --gtest_flagfile=flags.txt.');
  let text: string;
  try {
    text = readText(resolve(root, named));
  } catch (error) {
    throw new UsageError(`--gtest_flagfile: cannot read ${named}: ${causeOf(error)}.`);
  }
  if (text.includes('\0'))
    throw new UsageError(
      `--gtest_flagfile: ${named} is not text, or is UTF-16 without a byte-order mark. Save it as UTF-8.`,
    );
  return text.split(/\r\n?|\n/).flatMap((untrimmed, index) => {
    const [line, place] = [untrimmed.trim(), `${named}:${index + 1}`];
    if (line === '' || line.startsWith('#')) return [];
    if (line.includes('\ufffd'))
      throw new UsageError(`--gtest_flagfile: ${place} is not valid UTF-8. Save it as UTF-8.`);
    if (!isProtocolFlag(line))
      throw new UsageError(`--gtest_flagfile: ${place} is not a --gtest_ or --gmock_ flag: ${line.slice(0, 80)}`);
    return fromFlag(line, root, ` in ${place}`);
  });
}

function fromFlag(word: string, root: string, where = ''): Entry[] {
  const [, name = '', value] = /^--([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
  if (name === 'gtest_flagfile') {
    if (where) throw new UsageError(`--gtest_flagfile${where}: one flag file cannot name another.`);
    return fromFlagFile(value, root);
  }
  if (isFlagName(name)) return [[name, { value, origin: `--${name}${where}`, isFlag: true }]];
  const known = [...FLAG_NAMES, 'gtest_flagfile'].map((flag) => `--${flag}`);
  throw new UsageError(`Unknown flag --${name}${where}.${suggestion(`--${name}`, known)}`);
}

/** As in GoogleTest, the last flag outranks a `GTEST_*` variable, and that outranks Bazel's twin of it. */
export function collectFlagValues(
  words: readonly string[],
  env: NodeJS.ProcessEnv,
  root: string,
): Map<FlagName, FlagValue> {
  return new Map([...fromVariables(env), ...words.flatMap((word) => fromFlag(word, root))]);
}
