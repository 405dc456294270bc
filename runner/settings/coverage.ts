import { isAbsolute, resolve } from 'node:path';
import type { CoverageLimits, CoverageReporter } from '../../src/events.ts';
import { displayPath, toPosix } from '../system/paths.ts';
import { suggestion, UsageError } from '../system/usage-error.ts';
import * as is from './value-types.ts';

export const METRICS = ['lines', 'statements', 'functions', 'branches'] as const;

/** The files that another runner measures, in one of its projects. */
export interface FileSelection {
  readonly root: string;
  /** The last that matches a path from `root` decides. One that starts with `!` leaves the file out. */
  readonly globs: readonly string[];
  /** A glob need only match a part of the path. */
  readonly matchesAnywhere?: boolean;
  /** Regular expressions for the absolute paths to leave out. */
  readonly pathIgnores?: readonly string[];
  readonly allowsOutside?: boolean;
  /** The folders in which a file counts though no test loaded it. */
  readonly unloadedIn: readonly string[];
}

/** Only what the user gave, so that `--coverage` can be laid over the configuration. */
export interface CoverageSettings {
  readonly enabled?: boolean;
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  readonly all?: boolean;
  readonly reporter?: readonly CoverageReporter[];
  readonly reportsDirectory?: string;
  readonly thresholds?: readonly CoverageLimits[];
  readonly provider?: 'v8';
  readonly ignoreClassMethods?: readonly string[];
  readonly children?: boolean;
  /** Another runner's rules. They hold unless `include` is given. */
  readonly selections?: readonly FileSelection[];
  /** Where Istanbul's instrumenter and V8's converter differ, as on default values, the first is right. */
  readonly followsIstanbul?: boolean;
  /** Set if source files hold tests: the property of `import.meta` that the `if` around them asks for. */
  readonly inSourceGuard?: string;
  /** What is wrong with another runner's settings, which matters only to a run that measures. */
  readonly fault?: string;
}

export const REPORTERS =
  'text text-summary text-lcov lcov lcovonly html html-spa json json-summary cobertura clover teamcity none'.split(' ');

type Fields = Record<string, is.ValueType<unknown>>;

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** From `"coverage" in tmock.config.ts` to `"coverage.include" in tmock.config.ts`. */
function inside(origin: is.Origin, key: string): is.Origin {
  return { ...origin, name: origin.name.replace(/" in /, () => `.${key}" in `) };
}

function checkFields(value: unknown, origin: is.Origin, fields: Fields): Record<string, unknown> {
  if (!isObject(value)) return is.refuse(value, origin, 'an object');
  const given = Object.entries(value).filter(([, field]) => field !== undefined);
  return Object.fromEntries(
    given.map(([key, field]) => {
      const type = Object.hasOwn(fields, key) ? fields[key] : undefined;
      if (type) return [key, type(field, inside(origin, key))];
      throw new UsageError(`Unknown key ${inside(origin, key).name}.${suggestion(key, Object.keys(fields))}`);
    }),
  );
}

const limit: is.ValueType<number> = (value, origin) =>
  typeof value === 'number' && value <= 100
    ? value
    : is.refuse(value, origin, 'a percentage up to 100, or minus the number that may be uncovered');

/** One set of thresholds, as `{ lines: 80, perFile: true }`. */
export function limits(value: unknown, origin: is.Origin): CoverageLimits {
  const fields = { ...Object.fromEntries(METRICS.map((metric) => [metric, limit])), perFile: is.boolean };
  const { 100: everything, ...given } = checkFields(value, origin, { ...fields, 100: is.boolean });
  return { ...given, ...(everything ? Object.fromEntries(METRICS.map((metric) => [metric, 100])) : {}) };
}

/** A folder stands for all that is in it. */
function filesOf(name: string, { folder }: is.Origin): CoverageLimits {
  const glob = (isAbsolute(name) ? displayPath(folder, name) : toPosix(name)).replace(/\/$/, '');
  return { name, globs: [glob, `${glob}/**`] };
}

const thresholds: is.ValueType<CoverageLimits[]> = (value, origin) => {
  if (!isObject(value)) return is.refuse(value, origin, 'an object, such as { lines: 80 }');
  const entries = Object.entries(value);
  const overall = limits(Object.fromEntries(entries.filter(([, field]) => !isObject(field))), origin);
  const byGlob = entries
    .filter(([, field]) => isObject(field))
    .map(([glob, field]) => ({
      perFile: overall.perFile,
      ...limits(field, inside(origin, glob)),
      ...filesOf(glob, origin),
    }));
  return [overall, ...byGlob];
};

const reporter: is.ValueType<CoverageReporter> = (value, origin) => {
  const [name, options = {}] = Array.isArray(value) ? value : [value];
  if (!isObject(options)) return is.refuse(value, origin, 'a list of names, or of pairs of a name and its options');
  return [is.oneOf(...REPORTERS)(name, origin), JSON.parse(JSON.stringify(options))];
};

const globs = is.listOf<string>((value, origin) => is.text(value, origin) || is.refuse(value, origin, 'a glob'));

export const coverage: is.ValueType<CoverageSettings> = (value, origin) => {
  if (origin.isText || typeof value === 'boolean') return { enabled: is.boolean(value, origin) };
  if (!isObject(value)) return is.refuse(value, origin, 'true, false or an object');
  return checkFields(value, origin, {
    enabled: is.boolean,
    include: globs,
    exclude: globs,
    all: is.boolean,
    reporter: is.listOf(reporter),
    reportsDirectory: (path, from) => resolve(from.folder, is.text(path, from)),
    thresholds,
    provider: is.oneOf('v8'),
    ignoreClassMethods: is.listOf(is.text),
    children: is.boolean,
  });
};
