import { each, type Flag, isUnset, type Support, type SupportTable } from '../common/table.ts';

const isOtherThan = (usual: RegExp) => (value: unknown) => !isUnset(value) && !usual.test(String([value].flat()[0]));

const HASTE = 'tmock has no Haste map';
const RUNS_NO_TESTS: Support = { refused: 'Jest runs no tests with it' };
const EVERY_FILE: Support = { inPart: 'every test file runs, changed or not' };

/** Each is a key and a flag. */
const BOTH: Readonly<Record<string, Flag>> = {
  ...each(
    `automock ci clearMocks injectGlobals passWithNoTests randomize resetMocks resetModules restoreMocks runTestsByPath
    silent waitForUnhandledRejections`,
    { support: 'honoured' },
  ),
  ...each(
    `globalSetup globalTeardown globals maxConcurrency moduleNameMapper preset resolver rootDir testEnvironmentOptions
    testTimeout`,
    { support: 'honoured', takes: 'value' },
  ),
  ...each(
    `moduleDirectories moduleFileExtensions modulePathIgnorePatterns modulePaths projects roots setupFiles
    setupFilesAfterEnv snapshotSerializers testMatch testPathIgnorePatterns testRegex unmockedModulePathPatterns`,
    { support: 'honoured', takes: 'list' },
  ),
  maxWorkers: { support: 'honoured', takes: 'value', aliases: ['w'] },
  testEnvironment: { support: 'honoured', takes: 'value', aliases: ['env'] },
  testNamePattern: { support: 'honoured', takes: 'value', aliases: ['t'] },

  ...each(
    `cache detectOpenHandles errorOnDeprecated forceExit json logHeapUsage noStackTrace notify showSeed skipFilter
    testLocationInResults useStderr verbose watch watchAll watchman workerThreads`,
    { support: 'harmless' },
  ),
  ...each(
    `cacheDirectory notifyMode openHandlesTimeout outputFile prettierPath testFailureExitCode
    testResultsProcessor testSequencer workerGracefulExitTimeout`,
    { support: 'harmless', takes: 'value' },
  ),
  ...each('reporters watchPathIgnorePatterns', { support: 'harmless', takes: 'list' }),
  bail: { support: 'harmless', takes: 'optional', aliases: ['b'] },
  expand: { support: 'harmless', aliases: ['e'] },

  collectCoverage: { support: 'honoured', aliases: ['coverage'] },
  ...each('collectCoverageFrom coverageDirectory coverageThreshold', { support: 'honoured', takes: 'value' }),
  ...each('coveragePathIgnorePatterns coverageReporters', { support: 'honoured', takes: 'list' }),
  coverageProvider: {
    support: { inPart: 'under `v8` too, statements and branches are those of the syntax' },
    takes: 'value',
  },
  transform: { support: 'honoured', takes: 'value' },
  transformIgnorePatterns: { support: 'honoured', takes: 'list' },
  ...each('changedFilesWithAncestor lastCommit', { support: EVERY_FILE }),
  changedSince: { support: EVERY_FILE, takes: 'value' },
  onlyChanged: { support: EVERY_FILE, aliases: ['o'] },
  onlyFailures: { support: EVERY_FILE, aliases: ['f'] },

  ...each('collectTests listTests', { support: RUNS_NO_TESTS }),
  detectLeaks: { support: { refused: 'tmock does not fail a file that leaks memory' } },
  filter: { support: { refused: 'tmock does not ask a module which files to run' }, takes: 'value' },
  findRelatedTests: { support: { refused: 'the script names no files for it; tmock has --related' } },
  runner: {
    support: { refused: 'tmock runs the files itself', when: isOtherThan(/(^|[\\/])jest-runner([\\/]|$)/) },
    takes: 'value',
  },
  testRunner: {
    support: { refused: 'tmock runs tests as jest-circus does', when: isOtherThan(/(^|[\\/])(jest-)?circus([\\/]|$)/) },
    takes: 'value',
  },
};

/** From the options of `jest-config` and `jest-cli` 29.7 and 30. */
export const table: SupportTable = {
  majors: [29, 30],
  keys: {
    forceCoverageMatch: { inPart: 'a test file is never measured' },
    ...Object.fromEntries(Object.entries(BOTH).map(([name, { support }]) => [name, support])),
    ...each(
      'displayName extensionsToTreatAsEsm fakeTimers haste.defaultPlatform haste.platforms snapshotFormat snapshotResolver',
      'honoured',
    ),
    ...each(
      `dependencyExtractor haste.computeSha1 haste.forceNodeFilesystemAPI haste.throwOnModuleCollision
      id replname sandboxInjectedGlobals slowTestThreshold updateSnapshot watchPlugins workerIdleMemoryLimit`,
      'harmless',
    ),
    ...each(
      'haste.enableSymlinks haste.hasteImplModulePath haste.hasteMapModulePath haste.retainAllFiles skipNodeResolution',
      {
        refused: HASTE,
      },
    ),
    runtime: { refused: 'tmock loads the modules itself', when: isOtherThan(/(^|[\\/])jest-runtime([\\/]|$)/) },
  },
  flags: {
    ...BOTH,
    config: { support: 'honoured', takes: 'value', aliases: ['c'] },
    runInBand: { support: 'honoured', aliases: ['i'] },
    updateSnapshot: { support: 'honoured', aliases: ['u'] },
    ...each('haste seed', { support: 'honoured', takes: 'value' }),
    ...each('ignoreProjects selectProjects testPathPattern testPathPatterns', { support: 'honoured', takes: 'list' }),
    ...each('all color colors debug', { support: 'harmless' }),
    ...each('clearCache init showConfig', { support: RUNS_NO_TESTS }),
    help: { support: RUNS_NO_TESTS, aliases: ['h'] },
    version: { support: RUNS_NO_TESTS, aliases: ['v'] },
    shard: { support: { refused: 'tmock divides files in another way, so use its own `--shard`' }, takes: 'value' },
  },
};
