import type { RunEvent } from '../../src/events.ts';

/** Says what is wrong with the value at `path`, if anything. */
type Check = (value: unknown, path: string) => string | undefined;

function is(wanted: string, holds: (value: unknown) => boolean): Check {
  return (value, path) =>
    holds(value) ? undefined : `"${path}" ${value === undefined ? 'is missing' : `must be ${wanted}`}`;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const text = is('text', (value) => typeof value === 'string');
const flag = is('true or false', (value) => typeof value === 'boolean');
const number = is('a number', (value) => typeof value === 'number');
const integer = is('a whole number', Number.isInteger);
const count = is('a whole number from 0', (value) => Number.isSafeInteger(value) && (value as number) >= 0);
const milliseconds = is('a time in milliseconds', (value) => typeof value === 'number' && Math.abs(value) < 1e12);
const date = is(
  'an ISO 8601 date',
  (value) => typeof value === 'string' && /^\d{4}-/.test(value) && !Number.isNaN(Date.parse(value)),
);
const anyRecord = is('an object', isRecord);
const anyList = is('a list', Array.isArray);

const oneOf = (...choices: unknown[]): Check => is(`one of ${choices.join(', ')}`, (value) => choices.includes(value));

function optional(check: Check): Check {
  return (value, path) => (value === undefined ? undefined : check(value, path));
}

function listOf(check: Check): Check {
  return (value, path) =>
    anyList(value, path) ?? (value as unknown[]).map((item, i) => check(item, `${path}[${i}]`)).find(Boolean);
}

function valuesOf(check: Check): Check {
  return (value, path) =>
    anyRecord(value, path) ??
    Object.entries(value as object)
      .map(([key, item]) => check(item, `${path}.${key}`))
      .find(Boolean);
}

/** Fields that are not named here pass, as later versions may add some. */
function record(fields: Record<string, Check>): Check {
  const checks = Object.entries(fields);
  return (value, path) => {
    if (!isRecord(value)) return anyRecord(value, path);
    for (const [key, check] of checks) {
      const fault = check(value[key], `${path}.${key}`);
      if (fault) return fault;
    }
    return undefined;
  };
}

const place = { file: text, line: integer, column: integer };
const location = optional(record(place));
const failure = record({
  message: text,
  fatal: flag,
  location,
  codeFrame: optional(record({ firstLine: integer, lines: listOf(text) })),
  stack: optional(listOf(record({ ...place, name: optional(text) }))),
  diff: optional(text),
  traces: optional(listOf(record({ text, location }))),
});
const test = record({
  id: text,
  kind: text,
  file: text,
  project: optional(text),
  suite: text,
  name: text,
  fullName: text,
  index: number,
  line: optional(integer),
  valueParam: optional(text),
  typeParam: optional(text),
});
const shard: Check = (value, path) => {
  const fault = record({ index: count, total: count, plan: text, files: optional(count) })(value, path);
  if (fault) return fault;
  const { index, total } = value as { index: number; total: number };
  return index >= 1 && index <= total ? undefined : `there is no shard ${index}/${total}`;
};
const fileRun = { file: text, project: optional(text), iteration: count, worker: count, at: milliseconds };
const testRun = { test, iteration: count, attempt: count, at: milliseconds };
const remark = { file: text, project: optional(text), test: optional(test), iteration: count };

const range = record({ start: anyRecord, end: anyRecord });
const coverageData = record({
  statementMap: valuesOf(range),
  fnMap: valuesOf(record({ name: text, decl: range, loc: range })),
  branchMap: valuesOf(record({ type: text, loc: range, locations: listOf(range) })),
  s: valuesOf(count),
  f: valuesOf(count),
  b: valuesOf(listOf(count)),
});
const coverageLimits = record({
  ...Object.fromEntries(['lines', 'statements', 'functions', 'branches'].map((metric) => [metric, optional(number)])),
  name: optional(text),
  globs: optional(listOf(text)),
  prefix: optional(text),
  folder: optional(text),
});

const EVENTS: Record<RunEvent['type'], Check> = {
  runStart: record({
    formatVersion: count,
    tmockVersion: text,
    startedAt: date,
    files: count,
    workers: count,
    seed: integer,
    shuffle: flag,
    repeat: integer,
    firstIteration: count,
    failOnFlaky: flag,
    passWithNoTests: optional(flag),
    shard: optional(shard),
    command: listOf(text),
    selection: listOf(text),
  }),
  fileStart: record(fileRun),
  fileEnd: record({ ...fileRun, duration: milliseconds }),
  testStart: record(testRun),
  testEnd: record({
    ...testRun,
    status: oneOf('passed', 'failed', 'skipped', 'todo', 'disabled'),
    duration: milliseconds,
    failures: listOf(failure),
    skipReason: optional(text),
    willRetry: optional(flag),
    orders: optional(count),
    allOrders: optional(flag),
    hadChoice: optional(flag),
    failingOrder: optional(text),
    seed: optional(integer),
  }),
  lateFailure: record({ test, iteration: count, failure, seed: optional(integer) }),
  output: record({ ...remark, stream: oneOf('stdout', 'stderr'), text }),
  notice: record({ ...remark, level: oneOf('info', 'warning'), text, location }),
  property: record({ ...remark, suite: optional(text), key: text, value: text }),
  coverage: record({ file: text, source: text, isLoaded: flag, data: coverageData }),
  coverageEnd: record({
    shard: optional(shard),
    reporter: listOf(anyList),
    reportsDirectory: text,
    thresholds: listOf(coverageLimits),
    base: text,
  }),
  runEnd: record({ duration: milliseconds, stoppedBy: optional(oneOf('failFast', 'SIGINT', 'SIGTERM')) }),
};

export function isKnownType(type: string): type is RunEvent['type'] {
  return Object.hasOwn(EVENTS, type);
}

/** What keeps `value` from being an event of that type, if anything. */
export function findEventFault(value: unknown, type: RunEvent['type']): string | undefined {
  return EVENTS[type](value, type);
}
