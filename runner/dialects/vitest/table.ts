// From the types and the command lines of Vitest 2.1, 3.2, 4.1 and 5.1, and the types of Vite 8.
import { each, type Refused, type SupportTable } from '../common/table.ts';
import type { Values } from '../common/values.ts';

const isEnabled = (value: unknown): boolean => value === true || Boolean((value as Values | null)?.enabled);
const isOff = (value: unknown): boolean => value === false;
const noneOf =
  (known: RegExp) =>
  (value: unknown): boolean =>
    !known.test(String(value));
const anyPair =
  (isRefused: (value: unknown) => boolean) =>
  (pairs: unknown): boolean =>
    Array.isArray(pairs) && pairs.some(([, value]) => isRefused(value));

const isOtherEnvironment = noneOf(/^(node|jsdom|happy-dom)$/);
const isOtherPool = noneOf(/^(forks|threads|vmForks|vmThreads)$/);
const OTHER_ENVIRONMENT = 'tmock has no environment but node, jsdom and happy-dom';
const OTHER_POOL = 'tmock has no pool but forks, threads, vmForks and vmThreads';

const browser: Refused = {
  refused: 'tmock runs tests in Node, and has no browser',
  when: (value) => isEnabled(value) || typeof value === 'string',
};
const environment: Refused = { refused: OTHER_ENVIRONMENT, when: isOtherEnvironment };
const pool: Refused = { refused: OTHER_POOL, when: isOtherPool };
const ownCode: Refused = { refused: "it is code that runs inside Vitest's own machinery" };
const rewritesCode: Refused = { refused: "tmock's compiler would not make this change to the code" };
const selects: Refused = { refused: 'tmock would run the tests that it leaves out' };
const nativeModules: Refused = { refused: "when it is off, Node's own loader runs the tests", when: isOff };
const importTimes: Refused = { refused: 'tmock does not time imports' };

export const table: SupportTable = {
  majors: [2, 3, 4, 5],
  assumedMajor: 4,
  keys: {
    'test.coverage': 'honoured',
    'test.coverage.changed': { inPart: 'every file is measured, changed or not' },
    'test.coverage.thresholds.autoUpdate': { inPart: 'the thresholds are checked, and never rewritten' },
    ...each(
      `assetsInclude define envDir envPrefix mode root resolve.alias resolve.conditions resolve.dedupe
      resolve.extensions resolve.mainFields resolve.noExternal resolve.preserveSymlinks resolve.tsconfigPaths
      ssr.noExternal ssr.resolve.conditions ssr.resolve.mainFields environments.client.resolve environments.ssr.resolve
      esbuild.jsx esbuild.jsxDev esbuild.jsxFactory esbuild.jsxFragment esbuild.jsxImportSource esbuild.jsxInject
      esbuild.tsconfigRaw oxc.decorator oxc.jsx oxc.jsxInject oxc.typescript`,
      'honoured',
    ),
    ...each(
      `appType base build builder cacheDir clearScreen css customLogger dev devtools experimental future html input json
      keepProcessEnv legacy logLevel optimizeDeps preview publicDir server worker resolve.builtins resolve.external
      resolve.externalConditions ssr.external ssr.optimizeDeps ssr.resolve.externalConditions ssr.target
      esbuild.exclude esbuild.include esbuild.keepNames esbuild.legalComments esbuild.loader esbuild.sourcemap
      esbuild.supported esbuild.target oxc.exclude oxc.include oxc.target`,
      'harmless',
    ),
    ...each(
      `esbuild.banner esbuild.define esbuild.drop esbuild.dropLabels esbuild.footer esbuild.mangleProps oxc.define
      oxc.plugins environments.client.define environments.ssr.define tsconfig`,
      rewritesCode,
    ),
    ...each(
      `test.alias test.allowOnly test.chaiConfig test.clearMocks test.css test.dangerouslyIgnoreUnhandledErrors
      test.deps.external test.deps.inline test.deps.moduleDirectories test.dir test.env test.environmentOptions
      test.exclude test.execArgv test.expect.poll test.expect.requireAssertions test.fakeTimers test.fileParallelism
      test.globalSetup test.globals test.hookTimeout test.include test.includeSource test.injectCjsGlobals
      test.maxConcurrency test.maxWorkers test.mockReset test.mode test.name test.passWithNoTests test.poolOptions
      test.project test.projects test.provide test.repeats test.resolveSnapshotPath test.restoreMocks test.retry
      test.root test.sequence.concurrent test.sequence.groupOrder test.sequence.hooks test.sequence.seed
      test.sequence.shuffle test.server.deps.external test.server.deps.inline test.setupFiles test.shard test.silent
      test.snapshotFormat test.snapshotSerializers test.strictTags test.tags test.taskTitleValueFormatTruncate
      test.testNamePattern test.testTimeout test.typecheck test.unstubEnvs test.unstubGlobals test.update test.workspace`,
      'honoured',
    ),
    ...each(
      `test.api test.attachmentsDir test.bail test.cache test.deps.fallbackCJS test.deps.optimizer
      test.deps.web test.detectAsyncLeaks test.diff test.disableConsoleIntercept test.expandSnapshotDiff
      test.experimental test.forceRerunTriggers test.fsModuleCache test.fsModuleCachePath test.hideSkippedTests
      test.includeTaskLocation test.inspect test.inspectBrk test.inspector test.isolate test.logHeapUsage
      test.minWorkers test.onConsoleLog test.onStackTrace test.open test.outputFile test.printConsoleTrace
      test.reporters test.sequence.sequencer test.sequence.setupFiles test.server.debug test.server.deps.cacheDir
      test.server.deps.fallbackCJS test.server.sourcemap test.sharedViteServer test.slowTestThreshold
      test.teardownTimeout test.testTransformMode test.ui test.uiBase test.vmMemoryLimit test.watch
      test.watchTriggerPatterns`,
      'harmless',
    ),
    ...each('test.onUnhandledError test.runner test.snapshotEnvironment', ownCode),
    ...each('test.changed test.related test.tagsFilter', selects),
    'test.benchmark': { refused: 'when it is enabled, its benchmarks would not run', when: isEnabled },
    'test.browser': browser,
    'test.deps.interopDefault': { refused: 'when it is off, default exports of CommonJS differ', when: isOff },
    'test.environment': environment,
    'test.environmentMatchGlobs': { refused: OTHER_ENVIRONMENT, when: anyPair(isOtherEnvironment) },
    'test.experimental.importDurations.failOnDanger': importTimes,
    'test.experimental.viteModuleRunner': nativeModules,
    'test.pool': pool,
    'test.poolMatchGlobs': { refused: OTHER_POOL, when: anyPair(isOtherPool) },
  },
  flags: {
    config: { support: 'honoured', takes: 'value', aliases: ['c'] },
    project: { support: 'honoured', takes: 'value', aliases: ['p'] },
    root: { support: 'honoured', takes: 'value', aliases: ['r'] },
    testNamePattern: { support: 'honoured', takes: 'value', aliases: ['t'] },
    update: { support: 'honoured', takes: 'optional', aliases: ['u'] },
    silent: { support: 'honoured', takes: 'optional' },
    ...each(
      `dir exclude execArgv hookTimeout maxConcurrency maxWorkers mode poolOptions repeats retry sequence shard
      testTimeout workspace`,
      { support: 'honoured', takes: 'value' },
    ),
    ...each(
      `allowOnly dangerouslyIgnoreUnhandledErrors dom expect expect.requireAssertions fileParallelism globals
      injectCjsGlobals passWithNoTests sequence.concurrent sequence.shuffle sequence.shuffle.files
      sequence.shuffle.tests strictTags typecheck typecheck.allowJs typecheck.build typecheck.enabled
      typecheck.ignoreSourceErrors typecheck.only`,
      { support: 'honoured' },
    ),
    ...each('coverage coverage.all coverage.allowExternal coverage.enabled coverage.skipFull', { support: 'honoured' }),
    watch: { support: 'harmless', aliases: ['w'] },
    reporter: { support: 'harmless', takes: 'value', aliases: ['reporters'] },
    ...each(
      `attachmentsDir configLoader diff experimental fsModuleCachePath minWorkers outputFile slowTestThreshold
      teardownTimeout vmMemoryLimit`,
      { support: 'harmless', takes: 'value' },
    ),
    ...each('api bail inspect inspectBrk', { support: 'harmless', takes: 'optional' }),
    ...each(
      `cache clearScreen color detectAsyncLeaks disableConsoleIntercept expandSnapshotDiff
      fsModuleCache hideSkippedTests includeTaskLocation isolate logHeapUsage open printConsoleTrace run
      sharedViteServer standalone ui`,
      { support: 'harmless' },
    ),
    browser: { support: browser, takes: 'optional' },
    environment: { support: environment, takes: 'value' },
    pool: { support: pool, takes: 'value' },
    changed: { support: selects, takes: 'optional' },
    tagsFilter: { support: selects, takes: 'value' },
    ...each('lastFailed sinceLastRun', { support: selects }),
    ...each('clearCache listTags mergeReports', { support: { refused: 'it runs no test' }, takes: 'optional' }),
    'experimental.importDurations.failOnDanger': { support: importTimes },
    'experimental.viteModuleRunner': { support: nativeModules },
  },
};
