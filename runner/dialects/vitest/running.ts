// How the tests of a file are run, and in which workers.
import type { SuiteSettings } from '../../../src/compat-config.ts';
import type { Adopted } from '../../system/adopted.ts';
import { valueAt } from '../common/table.ts';
import { isPlainObject, listOf, type Values } from '../common/values.ts';
import { adoptCoverage } from './coverage.ts';
import { defaultFakeTimers } from './defaults.ts';
import { keysOf, type Project, pathPattern } from './project.ts';

function limitOf(given: unknown, usual: number): number {
  const limit = Number(given ?? usual);
  return Number.isFinite(limit) ? Math.max(0, limit) : 0;
}

/** Files share nothing, so only the order of the tests inside them can matter. */
function shufflesTests({ sequence }: Values): boolean {
  const { shuffle } = keysOf(sequence);
  return Boolean(isPlainObject(shuffle) ? shuffle.tests : shuffle);
}

/** A lower priority wins, and a tag without one loses to all. */
function tagsOf({ test, topTest, adoption }: Project): SuiteSettings['tags'] {
  const byName = new Map(listOf<Values>([topTest.tags, test.tags]).map((tag) => [String(tag.name), tag]));
  const rankOf = ({ priority }: Values): number => Number(priority ?? Number.MAX_SAFE_INTEGER);
  return [...byName.values()]
    .sort((a, b) => rankOf(b) - rankOf(a))
    .map(({ name, description: _description, priority: _priority, ...options }) => ({
      name: String(name),
      options: adoption.plainData('test.tags', options),
    }));
}

function suiteOf(project: Project, testTimeout: number): SuiteSettings {
  const { adoption, test, topTest, major } = project;
  const { hooks, concurrent } = keysOf((major >= 5 ? test : topTest).sequence);
  const { requireAssertions, poll } = keysOf(test.expect);
  const { count: _count, ...retrying } = keysOf(test.retry);
  const chaiConfig = keysOf(test.chaiConfig);
  const titleValueLength = major >= 5 ? test.taskTitleValueFormatTruncate : chaiConfig.truncateThreshold;
  const hasNewFixtures = major >= 5 || /^4\.[1-9]/.test(adoption.context.version ?? '');
  return {
    testTimeout,
    hookTimeout: limitOf(test.hookTimeout, 10_000),
    hookOrder: hooks as SuiteSettings['hookOrder'],
    defaults: {
      concurrent,
      retry: Object.keys(retrying).length > 0 ? retrying : undefined,
      repeats: major >= 5 ? test.repeats : undefined,
      shuffle: major >= 5 && shufflesTests(test) !== shufflesTests(topTest) ? shufflesTests(test) : undefined,
    },
    maxConcurrent: Number(test.maxConcurrency) || undefined,
    tags: major >= 4 ? tagsOf(project) : undefined,
    allowsUnknownTags: test.strictTags === false,
    checksFixtures: hasNewFixtures,
    requiresAssertions: Boolean(requireAssertions),
    poll: keysOf(poll),
    chaiConfig,
    titleValueLength: titleValueLength as number | undefined,
    provided: adoption.plainData('test.provide', keysOf(test.provide)),
    projectName: adoption.name,
    providedPrefix: adoption.isProject ? `${adoption.name}\0` : undefined,
  };
}

function adoptWorkers({ adoption, test, topTest }: Project): void {
  const { config } = adoption;
  const pool = String(test.pool ?? 'forks');
  const options = {
    ...keysOf(valueAt(topTest, `poolOptions.${pool}`)),
    ...keysOf(valueAt(test, `poolOptions.${pool}`)),
  };
  const most = options.maxForks ?? options.maxThreads ?? test.maxWorkers;
  if (/^\d+$/.test(String(most))) config.workers = Number(most);
  // Projects that must follow each other can only be kept apart by running one file at a time.
  const waitsItsTurn = adoption.isProject && valueAt(test, 'sequence.groupOrder');
  if (test.fileParallelism === false || options.singleFork || options.singleThread || waitsItsTurn) config.workers = 1;
  adoption.isSerial = config.workers === 1;
  config.execArgv = listOf([test.execArgv, options.execArgv]);
  if (/^(threads|vmThreads)$/.test(pool) && config.execArgv.length === 0) config.pool = 'threads';
}

function adoptMocks({ adoption: { config }, test, topTest, major }: Project): void {
  const { clearMocks = major >= 5, mockReset, restoreMocks, unstubEnvs, unstubGlobals } = test;
  // In version 2 the strongest of the three is the only one, and a reset after it would undo it.
  const resetMocks = major < 3 && restoreMocks ? false : mockReset;
  const fakeTimers = { ...defaultFakeTimers(major), ...keysOf(test.fakeTimers) };
  const { snapshotFormat, update } = topTest;
  Object.assign(config, {
    clearMocks,
    resetMocks,
    restoreMocks,
    unstubEnvs,
    unstubGlobals,
    fakeTimers,
    snapshotFormat,
  });
  if (update === true || update === 'all') config.update = true;
  if (update === 'new' || update === 'none') config.ci = update === 'none';
}

function namePatternOf({ adoption, topTest: { testNamePattern: given }, major }: Project): Adopted['namePattern'] {
  if (!given) return undefined;
  const source = adoption.regExp('test.testNamePattern', given);
  adoption.config.testNamePattern = source;
  return { source, flags: given instanceof RegExp ? given.flags : '', separator: major >= 5 ? ' > ' : ' ' };
}

export function adoptRunning(project: Project): Adopted {
  const { adoption, test, topTest, major, root } = project;
  const { config } = adoption;
  const { retry, allowOnly, passWithNoTests, shard, silent, environment, environmentOptions } = test;
  const retries = isPlainObject(retry) ? retry.count : retry;
  config.timeout = limitOf(test.testTimeout, 5000);
  Object.assign(config, { retries, passWithNoTests, shard, seed: valueAt(test, 'sequence.seed') });
  if (typeof allowOnly === 'boolean') config.forbidOnly = !allowOnly;
  if (shufflesTests(test)) config.shuffle = true;
  if (silent) config.silent = true;
  config.globals = Boolean(test.globals);
  const isKnown = /^(jsdom|happy-dom)$/.test(String(environment));
  adoption.useEnvironment('test.environment', isKnown ? environment : undefined, environmentOptions);
  adoptWorkers(project);
  adoptMocks(project);
  if (!adoption.isProject) adoptCoverage(adoption, test, root, major);
  const byGlob = ((major < 4 && test.environmentMatchGlobs) || []) as [string, 'node' | 'jsdom' | 'happy-dom'][];
  return {
    suite: suiteOf(project, config.timeout),
    namePattern: namePatternOf(project),
    environmentsByPath: byGlob.map(([pattern, name]) => [pathPattern(pattern, root), name]),
    strayErrors: {
      warnsOfAll: Boolean(topTest.dangerouslyIgnoreUnhandledErrors),
      yieldsToListeners: true,
      // Suites match the wording.
      exitMessage: 'process.exit unexpectedly called with "%s"',
    },
    startOrder: Number(valueAt(test, 'sequence.groupOrder') ?? 0),
  };
}
