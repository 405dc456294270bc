import { resolve } from 'node:path';
import { OPTIONS } from '../../settings/options.ts';
import type { OptionValues, ProtocolValues } from '../../settings/settings.ts';
import * as is from '../../settings/value-types.ts';
import { statOf } from '../../system/real-fs.ts';
import { UsageError } from '../../system/usage-error.ts';

/** The value of one of GoogleTest's flags, from wherever it came. */
export interface FlagValue {
  /** Undefined for a flag with no `=`. */
  readonly value: string | undefined;
  /** As the user knows it: `--gtest_repeat`, `GTEST_REPEAT`, `--gtest_repeat in flags.txt:2`. */
  readonly origin: string;
  readonly isFlag: boolean;
}

/** What one flag comes to. The shard's two halves are joined later. */
export type FlagSettings = Partial<OptionValues> & ProtocolValues & { totalShards?: number; shardIndex?: number };

type Meaning = (given: FlagValue, root: string) => FlagSettings;

const LARGEST_SEED = 99_999;
const STRICTNESS = { 0: 'nice', 1: 'naggy', 2: 'strict' } as const;

function isOn({ value, isFlag }: FlagValue): boolean {
  return isFlag ? !/^[0fF]/.test(value ?? '') : value !== '0';
}

function checked<Value>(type: is.ValueType<Value>, { value, origin }: FlagValue): Value {
  if (value === undefined) throw new UsageError(`${origin} needs a value, joined to it with "=".`);
  return type(value, { name: origin, folder: '', isText: true });
}

function refuse({ origin, value }: FlagValue, reason: string): never {
  throw new UsageError(`${origin}${value === undefined ? '' : ` (${value})`} has no meaning in tmock: ${reason}.`);
}

/** A switch that can only confirm what tmock does anyway. */
function always(state: boolean, reason: string): Meaning {
  return (given) => (isOn(given) === state ? {} : refuse(given, reason));
}

function seedOf(given: FlagValue): FlagSettings {
  const seed = checked(
    is.integer('a whole number', () => true),
    given,
  );
  return seed === 0 ? {} : { seed: (((seed - 1) >>> 0) % LARGEST_SEED) + 1 };
}

function colorOf(given: FlagValue): FlagSettings {
  const value = checked(is.text, given).toLowerCase();
  return value === 'auto' ? {} : { color: ['yes', 'true', 't', '1'].includes(value) };
}

/** `xml`, `xml:file` or `xml:folder/`. In a folder, no earlier report is overwritten. */
function outputOf(given: FlagValue, root: string): is.ReportOutput | undefined {
  const value = checked(is.text, given);
  if (value === '') return undefined;
  const [, format, target] = /^([^:]*)(?::(.*))?$/s.exec(value) ?? [];
  const kind = checked(is.oneOf('xml', 'json'), { ...given, value: format, origin: `The format in ${given.origin}` });
  if (!target || !/[\\/]$/.test(target)) return { kind, path: resolve(root, target || `test_detail.${kind}`) };
  for (let number = 0; ; number++) {
    const path = resolve(root, target, `tmock${number === 0 ? '' : `_${number}`}.${kind}`);
    if (!statOf(path)) return { kind, path };
  }
}

const shardNumber = is.integer('a whole number, or -1 for none', (value) => value >= -1);

/** Every flag of GoogleTest and gMock but `--gtest_flagfile`, which only holds others. */
export const FLAGS = {
  gtest_filter: (given) => ({ filter: checked(is.text, given), gtestFilter: given.value }),
  gtest_list_tests: (given) => ({ listTests: isOn(given) }),
  gtest_also_run_disabled_tests: (given) => ({ alsoRunDisabled: isOn(given) }),
  gtest_repeat: (given) => ({ repeat: checked(OPTIONS.repeat.type, given) }),
  gtest_shuffle: (given) => ({ shuffle: isOn(given) }),
  gtest_random_seed: seedOf,
  gtest_fail_fast: (given) => ({ failFast: isOn(given) }),
  gtest_fail_if_no_test_linked: (given) => (isOn(given) ? { passWithNoTests: false } : {}),
  gtest_fail_if_no_test_selected: (given) => (isOn(given) ? { passWithNoTests: false, mustRunTest: true } : {}),
  gtest_total_shards: (given) => ({ totalShards: checked(shardNumber, given) }),
  gtest_shard_index: (given) => ({ shardIndex: checked(shardNumber, given) }),
  gtest_brief: (given) => ({ brief: isOn(given) }),
  gtest_print_time: (given) => ({ printTime: isOn(given) }),
  gtest_color: colorOf,
  gtest_output: (given, root) => ({ gtestOutput: outputOf(given, root) }),
  gtest_break_on_failure: (given) => ({ breakOnFailure: isOn(given) }),
  gtest_stack_trace_depth: (given) => ({ stackTraceDepth: checked(is.count, given) }),
  gtest_print_utf8: always(true, 'text is always printed as text'),
  gtest_catch_exceptions: always(true, 'what a test throws always fails that test. Try --break-on-failure'),
  gtest_throw_on_failure: always(false, 'no other framework runs around it. Try --fail-fast'),
  gtest_recreate_environments_when_repeating: (given) => ({ recreateEnvironments: isOn(given) }),
  gtest_death_test_use_fork: always(false, 'Node cannot fork'),
  gtest_death_test_style: (given) =>
    checked(is.text, given) === 'threadsafe' ? {} : refuse(given, 'death tests always run in the threadsafe style'),
  gtest_stream_result_to: (given) =>
    given.value === '' ? {} : refuse(given, 'it opens no connections. Use --output ndjson:PATH, or your own reporter'),
  gmock_verbose: (given) => ({ mockVerbose: checked(OPTIONS.mockVerbose.type, given) }),
  gmock_default_mock_behavior: (given) => ({ defaultStrictness: STRICTNESS[checked(is.oneOf('0', '1', '2'), given)] }),
  gmock_catch_leaked_mocks: always(true, 'every mock is verified when its test ends'),
} satisfies Record<string, Meaning>;

export type FlagName = keyof typeof FLAGS;

export const FLAG_NAMES = Object.keys(FLAGS) as FlagName[];

export function isFlagName(name: string): name is FlagName {
  return Object.hasOwn(FLAGS, name);
}
