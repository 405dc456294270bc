import { join, resolve } from 'node:path';
import { runInThisContext } from 'node:vm';
import { DEFAULT_INCLUDE } from '../../plan/discover.ts';
import type { Rewrite } from '../../system/adopted.ts';
import { statOf } from '../../system/real-fs.ts';
import type { Adoption } from '../common/adoption.ts';
import { escapeRegExp, listOf, type Values } from '../common/values.ts';
import { aliasList, loadEnv } from './stubs.ts';

/** What concerns only building, serving, reports or speed. */
const HARMLESS_IN_VITE =
  /^(appType|assetsInclude|base|build|cacheDir|clearScreen|css|customLogger|json|logLevel|optimizeDeps|preview|publicDir|server|ssr|worker)$/;
const HARMLESS_IN_TEST =
  /^(api|attachmentsDir|bail|benchmark|cache|deps|diff|disableConsoleIntercept|forceRerunTriggers|hideSkippedTests|includeTaskLocation|isolate|logHeapUsage|maxConcurrency|min(Workers|Threads)|name|onConsoleLog|onStackTrace|open|outputFile|printConsoleTrace|reporters|server|silent|slowTestThreshold|teardownTimeout|threads|ui|watch\w*)$/;
/** Plugins whose work tmock does itself, or that have none in a test. */
const HARMLESS_PLUGIN =
  /react(-swc|-oxc)?$|tsconfig-paths|dts|tailwind|eslint|checker|visualizer|pwa|compression|inspect|mkcert|ssl|legacy|externaliz|codecov|sentry/;

function rewriteOf({ find, replacement, customResolver }: Values, root: string, adoption: Adoption): Rewrite {
  if (customResolver) adoption.warn(`"customResolver" of the alias ${find}`);
  const target = String(replacement);
  // In Vite, a path that starts with a slash may start from the root.
  const fromRoot = /^(\/|\.\.?\/)/.test(target) ? [join(root, target)] : [];
  const replacements = [target, ...fromRoot];
  if (find instanceof RegExp) return { pattern: find.source, flags: find.flags, replacements, whole: false };
  const pattern = `^${escapeRegExp(String(find))}${String(find).endsWith('/') ? '' : '(?=/|$)'}`;
  return { pattern, flags: '', replacements: replacements.map((text) => text.replaceAll('$', '$$$$')), whole: false };
}

/** Each value of `define` is the text of an expression. */
function definitions(define: Values, adoption: Adoption): { env: Record<string, string>; globals: Values } {
  const [env, globals]: [Record<string, string>, Values] = [{}, {}];
  for (const [name, text] of Object.entries(define)) {
    const variable = /^(?:process|import\.meta)\.env\.(.+)/.exec(name)?.[1];
    if (/^(import\.meta\.vitest|process\.env|process|global)$/.test(name)) continue;
    try {
      const value = typeof text === 'string' ? runInThisContext(`(${text})`) : text;
      if (variable) env[variable] = String(value);
      else globals[name] = value;
    } catch {
      adoption.warn(`"define.${name}"`, 'is not a constant, and is ignored');
    }
  }
  return { env, globals: adoption.plainData('define', globals) };
}

/** Vitest treats an inlined package as the project's own code. */
function inlinedPackages(test: Values, ssr: unknown, adoption: Adoption): string[] {
  const inline = ((test.server as Values)?.deps as Values)?.inline ?? (test.deps as Values)?.inline;
  return listOf<unknown>([inline, (ssr as Values)?.noExternal]).flatMap((entry) => {
    if (!(entry instanceof RegExp)) return entry === true ? '*' : String(entry);
    const start = entry.source.replace(/^\^|\.[*+]$|\$$|\\(?=\W)/g, '');
    if (/^[\w@/.-]+$/.test(start)) return `${start}*`;
    adoption.warn(`The pattern ${entry} of packages to inline`, 'is not supported; name them in "freshPackages"');
    return [];
  });
}

function adoptRunning(test: Values, adoption: Adoption): Values {
  const { config } = adoption;
  const { testTimeout, hookTimeout, retry, maxWorkers, fileParallelism, poolOptions, sequence, ...others } = test;
  const { passWithNoTests, allowOnly, testNamePattern, pool = 'forks', execArgv, ...rest } = others;
  const { shuffle, seed, ...restOfSequence } = (sequence ?? {}) as Values;
  Object.assign(config, { timeout: testTimeout, passWithNoTests, seed });
  if (testTimeout === Number.POSITIVE_INFINITY) config.timeout = 0;
  if (typeof hookTimeout === 'number' && config.timeout !== 0 && hookTimeout > (config.timeout ?? 5000)) {
    config.timeout = Number.isFinite(hookTimeout) ? hookTimeout : 0;
    adoption.warn('"test.hookTimeout"', 'holds for tests too: tmock has one time-out for both');
  }
  config.retries = (typeof retry === 'object' ? (retry as Values).count : retry) as number | undefined;
  if (typeof maxWorkers === 'number') config.workers = maxWorkers;
  if (fileParallelism === false || /"single(Fork|Thread)":true/.test(JSON.stringify(poolOptions ?? {})))
    config.workers = 1;
  config.execArgv = listOf([execArgv, ((poolOptions as Values)?.[String(pool)] as Values)?.execArgv]);
  if (/^(threads|vmThreads)$/.test(String(pool)) && config.execArgv.length === 0) config.pool = 'threads';
  if (typeof allowOnly === 'boolean') config.forbidOnly = !allowOnly;
  if (testNamePattern) config.testNamePattern = adoption.regExp('test.testNamePattern', testNamePattern);
  if (shuffle) config.shuffle = true;
  adoption.warnOfRest(restOfSequence, /^(sequencer|setupFiles|groupOrder)$/, 'test.sequence.');
  return rest;
}

function adoptCompat(test: Values, adoption: Adoption): Values {
  const { clearMocks, mockReset, restoreMocks, unstubEnvs, unstubGlobals, fakeTimers, snapshotFormat, ...others } =
    test;
  const { coverage, ...rest } = others;
  const resets = { clearMocks, resetMocks: mockReset, restoreMocks, unstubEnvs, unstubGlobals };
  Object.assign(adoption.config, resets, { fakeTimers, snapshotFormat });
  const { enabled, include, exclude, all, reporter, reportsDirectory, thresholds } = (coverage ?? {}) as Values;
  const { autoUpdate: _, ...limits } = (thresholds ?? {}) as Values;
  const settings = { include, exclude, all, reporter, reportsDirectory, thresholds: thresholds && limits };
  adoption.useCoverage('test.coverage.thresholds', enabled, settings);
  return rest;
}

function warnOfSwitches(test: Values, adoption: Adoption): Values {
  const { typecheck: _typecheck, browser: _browser, css, ...rest } = test;
  if (css === true || (css as Values)?.include) adoption.warn('"test.css"', 'is not supported: style sheets are empty');
  return rest;
}

export async function adoptVitest(values: Values, adoption: Adoption): Promise<void> {
  const { config, folder } = adoption;
  const { test = {}, resolve: resolving = {}, define = {}, plugins, envDir, envPrefix, mode, ...others } = values;
  const { root: viteRoot, esbuild, oxc, ...restOfVite } = others;
  const { alias: viteAlias, conditions, ...restOfResolve } = resolving as Values;
  const { root: testRoot, dir, include, exclude, setupFiles, alias, env, globals, ...more } = test as Values;
  const { environment, environmentOptions, snapshotSerializers, globalSetup, ...otherTestKeys } = more;
  const root = resolve(folder, String(testRoot ?? viteRoot ?? ''));
  const base = resolve(root, String(dir ?? ''));
  const moduleAt = (name: string): string =>
    /^\./.test(name) || statOf(resolve(root, name)) ? resolve(root, name) : name;

  config.dialect = 'vitest';
  if (snapshotSerializers) config.snapshotSerializers = listOf(snapshotSerializers).map(moduleAt);
  config.include = listOf(include ?? DEFAULT_INCLUDE).map((pattern) => adoption.glob(pattern, base));
  config.exclude = listOf(exclude).map((pattern) => adoption.glob(pattern, base));
  config.setupFiles = listOf(setupFiles).map(moduleAt);
  config.conditions = listOf(conditions ?? ((values.ssr as Values)?.resolve as Values)?.conditions);
  const globalSetups = listOf(globalSetup).map(moduleAt);
  config.environments = globalSetups;
  config.globals = Boolean(globals);
  adoption.useEnvironment('test.environment', environment, environmentOptions);

  const defined = definitions(define as Values, adoption);
  const fromFiles = loadEnv(String(mode ?? 'test'), resolve(root, String(envDir || '')), envPrefix);
  const variables = Object.entries({
    ...fromFiles,
    ...(mode ? { MODE: mode } : {}),
    ...defined.env,
    ...(env as Values),
  });
  adoption.adopted = {
    rewrites: [...aliasList(alias), ...aliasList(viteAlias)].map((entry) => rewriteOf(entry, root, adoption)),
    env: Object.fromEntries(variables.flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]]))),
    define: defined.globals,
    inlinedPackages: inlinedPackages(test as Values, values.ssr, adoption),
    globalSetups: Object.fromEntries(globalSetups.map((path) => [path, 'setup'])),
    keepsClassNames: /"classNameStrategy":"non-scoped"/.test(JSON.stringify(otherTestKeys.css ?? {})),
  };

  const rest = warnOfSwitches(adoptRunning(adoptCompat(otherTestKeys, adoption), adoption), adoption);
  adoption.warnOfRest(rest, HARMLESS_IN_TEST, 'test.');
  adoption.warnOfRest(restOfVite, HARMLESS_IN_VITE);
  adoption.warnOfRest(restOfResolve, /^(dedupe|extensions|tsconfigPaths)$/, 'resolve.');
  for (const [key, options] of Object.entries({ esbuild, oxc }))
    adoption.warnOfRest(
      { ...(options as Values) },
      /^(target|jsx|jsxDev|keepNames|loader|include|exclude|sourcemap)$/,
      `${key}.`,
    );
  for (const { name = 'with no name' } of listOf<Values>(await Promise.all(listOf(plugins))))
    if (!HARMLESS_PLUGIN.test(String(name))) adoption.warn(`The plugin ${name}`, 'is not run: tmock has no Vite');
}
