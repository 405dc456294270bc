import type { CompatConfig, Dialect } from '../../src/config.ts';
import { suggestion, UsageError } from '../system/usage-error.ts';
import type { Option } from './option.ts';
import * as is from './value-types.ts';

/** An object with only these keys, each of them optional. */
function record<Shape>(fields: { [Key in keyof Shape]-?: is.ValueType<Shape[Key]> }): is.ValueType<Shape> {
  return (value, origin) => {
    if (typeof value !== 'object' || value === null || Array.isArray(value))
      return is.refuse(value, origin, 'an object');
    const given = Object.entries(value).filter(([, field]) => field !== undefined);
    const checked = given.map(([key, field]) => {
      if (!Object.hasOwn(fields, key))
        throw new UsageError(`Unknown key "${key}" under ${origin.name}.${suggestion(key, Object.keys(fields))}`);
      return [key, fields[key as keyof Shape](field, { ...origin, name: `"${key}" under ${origin.name}` })];
    });
    return Object.fromEntries(checked);
  };
}

const time: is.ValueType<number> = (value, origin) => {
  const epoch = new Date(value as number).getTime();
  return Number.isNaN(epoch) ? is.refuse(value, origin, 'a date') : epoch;
};

const names = is.listOf(is.text);
const SNAPSHOTS = 'Snapshots:';

/** The rows of `OPTIONS` that concern `expect`, `vi` and `jest`. */
export const COMPAT_OPTIONS: {
  readonly [Key in keyof Required<CompatConfig>]: Option<NonNullable<CompatConfig[Key]>>;
} = {
  dialect: { type: is.text as is.ValueType<Dialect> },
  clearMocks: { type: is.boolean },
  resetMocks: { type: is.boolean },
  restoreMocks: { type: is.boolean },
  unstubEnvs: { type: is.boolean },
  unstubGlobals: { type: is.boolean },
  fakeTimers: {
    type: record({
      now: time,
      toFake: names,
      toNotFake: names,
      doNotFake: names,
      loopLimit: is.count,
      timerLimit: is.count,
      shouldAdvanceTime: is.boolean,
      advanceTimeDelta: is.count,
      advanceTimers: (value, origin) => (typeof value === 'number' ? value : is.boolean(value, origin)),
      shouldClearNativeTimers: is.boolean,
      ignoreMissingTimers: is.boolean,
      enableGlobally: is.boolean,
      legacyFakeTimers: is.boolean,
    }),
  },
  update: {
    type: is.boolean,
    flag: '-u, --update',
    group: SNAPSHOTS,
    help: 'rewrite those that differ, remove obsolete ones',
  },
  ci: { type: is.boolean, flag: '--ci', group: SNAPSHOTS, help: 'fail on a missing one (default when CI is set)' },
  snapshotSerializers: { type: is.listOf(is.moduleName) },
  snapshotFormat: {
    type: record({
      callToJSON: is.boolean,
      escapeRegex: is.boolean,
      escapeString: is.boolean,
      indent: is.count,
      maxDepth: is.count,
      maxWidth: is.count,
      min: is.boolean,
      printBasicPrototype: is.boolean,
      printFunctionName: is.boolean,
      printShadowRoot: is.boolean,
    }),
  },
};
