import { availableParallelism } from 'node:os';
import { basename } from 'node:path';
import { filesBelow } from '../../plan/discover.ts';
import type { Adopted, Rewrite } from '../../system/adopted.ts';
import { toPosix } from '../../system/paths.ts';
import type { Adoption } from '../common/adoption.ts';
import { isUnset } from '../common/table.ts';
import { listOf, type Values } from '../common/values.ts';
import { installedManifest, versionOf } from '../common/version.ts';
import { defaultsOf } from './defaults.ts';
import { globalSetupsOf } from './global-setup.ts';
import { findLibraries } from './libraries.ts';
import { adoptPipeline } from './pipeline.ts';
import type { RootDir } from './root-dir.ts';
import {
  builtInEnvironment,
  ENVIRONMENT_PACKAGES,
  findEnvironment,
  nearestEnvironment,
} from './shared/environment-names.ts';
import type { JestOptions, ResolutionOptions } from './shared/options.ts';
import { adoptTestFiles } from './test-files.ts';
import { lacksInterop } from './transformers.ts';

const DEFAULT_TIMEOUT = 5000;
const OLD_SNAPSHOT_FORMAT = { escapeString: true, printBasicPrototype: true };

/** Jest takes a mock for a package from any `__mocks__` folder below its roots. The topmost wins. */
function manualMocksAmong(paths: readonly string[]): Record<string, string> {
  const depthOf = (path: string): number => toPosix(path).lastIndexOf('/__mocks__/');
  const nameOf = (path: string): string => toPosix(path).replace(/^.*\/__mocks__\/|(\/index)?\.\w+$/g, '');
  const mocks = paths.filter((path) => depthOf(path) >= 0).sort((a, b) => depthOf(b) - depthOf(a));
  return Object.fromEntries(mocks.map((path) => [nameOf(path), path]));
}

function workersOf(given: unknown): number | undefined {
  const [, count, percent] = /^(\d+)(%?)$/.exec(String(given)) ?? [];
  if (count === undefined) return undefined;
  return Math.max(1, percent ? Math.floor((Number(count) * availableParallelism()) / 100) : Number(count));
}

/** What Jest passes to the project's own modules as its configuration, as plain data. */
function configAsPassed(values: Values, { context: { cwd, major } }: Adoption, root: RootDir): Values {
  const maxWorkers = workersOf(values.maxWorkers) ?? availableParallelism();
  const completed = { projects: [], rootDir: root.path, cwd, maxWorkers, watch: false, watchAll: false };
  return JSON.parse(JSON.stringify({ ...defaultsOf(major), globals: {}, ...values, ...completed }));
}

/** Gives the module of an environment that is the project's own. */
function adoptEnvironment(values: Values, adoption: Adoption, root: RootDir): string | undefined {
  const { testEnvironment = 'node', testEnvironmentOptions, testURL } = values;
  const name = String(testEnvironment);
  const builtIn = builtInEnvironment(name);
  adoption.useEnvironment('testEnvironment', builtIn, { url: testURL, ...(testEnvironmentOptions as Values) });
  // Any file may ask for one of these in a comment.
  for (const carrier of [ENVIRONMENT_PACKAGES.jsdom, ENVIRONMENT_PACKAGES['happy-dom']])
    if (installedManifest(carrier, root.path)) adoption.packages.add(carrier);
  if (builtIn) return undefined;
  const path = findEnvironment(name, root.path);
  if (!path) {
    adoption.refuse('testEnvironment', `${name} was not found from ${root.path}`);
    adoption.config.environment = nearestEnvironment(name);
    return undefined;
  }
  const [, holder] = /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(toPosix(path)) ?? [];
  if (holder) adoption.packages.add(holder);
  return path;
}

function resolutionOf(values: Values, adoption: Adoption, root: RootDir, files: readonly string[]): ResolutionOptions {
  const { major, command } = adoption.context;
  const { moduleFileExtensions, moduleDirectories, modulePaths, resolver, extensionsToTreatAsEsm, haste } = values;
  const { defaultPlatform, platforms } = (haste ?? {}) as Values;
  const variants = [...listOf(defaultPlatform), ...listOf(platforms).filter((name) => name === 'native')];
  const extensions = listOf(moduleFileExtensions ?? defaultsOf(major).moduleFileExtensions);
  const resolverPath = resolver ? root.find(String(resolver)) : undefined;
  if (resolverPath) adoption.packages.add(`jest-resolve@${major}`);
  if (resolver && !resolverPath) adoption.refuse('resolver', `${resolver} was not found from ${root.path}`);
  const nodeFlags = [process.env.NODE_OPTIONS, command?.env.NODE_OPTIONS, command?.nodeFlags, process.execArgv].join();
  return {
    rootDir: root.path,
    extensions: [...variants.map((name) => `.${name}.`), '.'].flatMap((start) => extensions.map((end) => start + end)),
    moduleDirectories: listOf(moduleDirectories ?? 'node_modules').map((name) => root.expand(name)),
    modulePaths: listOf(modulePaths).map((path) => root.resolve(path)),
    manifests: files.filter((path) => basename(path) === 'package.json'),
    resolver: resolverPath,
    esmExtensions: nodeFlags.includes('--experimental-vm-modules') ? listOf(extensionsToTreatAsEsm) : undefined,
  };
}

function moduleRulesOf(values: Values, root: RootDir, { esmExtensions }: ResolutionOptions): Adopted['moduleRules'] {
  if (!esmExtensions) return { starGivesExports: lacksInterop(values, root) };
  // TypeScript that is not named there is still compiled to CommonJS.
  const compilesNothing = values.transform !== undefined && !values.preset && isUnset(values.transform);
  return { lendsCommonJsNames: !esmExtensions.includes('.ts') && !compilesNothing };
}

/** What holds for a run of Jest as a whole, whether or not it has projects. */
export function adoptRun(values: Values, adoption: Adoption, root: RootDir): void {
  const { testTimeout, maxWorkers, maxConcurrency, passWithNoTests, randomize, seed, silent, testNamePattern } = values;
  Object.assign(adoption.config, {
    dialect: 'jest',
    timeout: testTimeout || undefined,
    workers: workersOf(maxWorkers),
    shuffle: randomize,
    seed: typeof seed === 'number' ? Math.abs(seed) : undefined,
    ...{ passWithNoTests, silent },
  });
  const globalSetups = globalSetupsOf(values, root, configAsPassed(values, adoption, root));
  adoption.config.environments = Object.keys(globalSetups);
  const source = testNamePattern ? adoption.regExp('testNamePattern', testNamePattern) : undefined;
  adoption.config.testNamePattern = source;
  const timeout = Number(testTimeout) || DEFAULT_TIMEOUT;
  adoption.adopted = {
    globalSetups,
    namePattern: source === undefined ? undefined : { source, flags: 'i', separator: ' ' },
    suite: { testTimeout: timeout, hookTimeout: timeout, maxConcurrent: Number(maxConcurrency) || undefined },
  };
}

/** What holds for the files of one project. */
export function adoptProject(values: Values, adoption: Adoption, root: RootDir): void {
  const { config, context } = adoption;
  const { clearMocks, resetMocks, restoreMocks, snapshotFormat, fakeTimers, timers, snapshotResolver } = values;
  // One that is not found here may be the resolver's to find.
  const modules = (key: string): string[] =>
    listOf(values[key]).map(
      (name) => root.find(name) ?? (name.startsWith('.') ? root.resolve(name) : root.expand(name)),
    );
  const clock = /fake|modern|legacy/.test(String(timers)) ? { enableGlobally: true } : fakeTimers;
  const release = versionOf(adoption.runner, context.cwd, undefined).major ?? Number.POSITIVE_INFINITY;
  const format = release < 29 ? { ...OLD_SNAPSHOT_FORMAT, ...(snapshotFormat as Values) } : snapshotFormat;
  Object.assign(config, { clearMocks, resetMocks, restoreMocks, snapshotFormat: format, fakeTimers: clock });
  Object.assign(config, { globals: values.injectGlobals !== false, alsoRunDisabled: true });
  config.setupFiles = modules('setupFilesAfterEnv');
  if (values.snapshotSerializers) config.snapshotSerializers = modules('snapshotSerializers');
  if ((fakeTimers as Values | undefined)?.legacyFakeTimers) adoption.packages.add(`@jest/fake-timers@${context.major}`);

  const roots = listOf(values.roots ?? root.path).map((path) => root.folder('roots', path));
  const ignored = root.patterns('modulePathIgnorePatterns', values.modulePathIgnorePatterns);
  const known = filesBelow(roots, '**/{package.json,__mocks__/**/*.@(js|jsx|mjs|cjs|ts|tsx|mts|cts|json)}').filter(
    (path) => !ignored.some((source) => new RegExp(source).test(toPosix(path))),
  );
  const { 'ts-jest': _compilerOptions, ...globals } = (values.globals ?? {}) as Values;
  const { updateSnapshot, ci = values.ci } = context.args.flags;
  const resolution = resolutionOf(values, adoption, root, known);
  const libraries = findLibraries(adoption, root.path);
  const options: JestOptions = {
    resolution,
    libraries,
    isLenient: release < 27 || /jasmine/.test(String(values.testRunner)),
    awaitsRejections: context.major === 30 && Boolean(values.waitForUnhandledRejections),
    environment: adoptEnvironment(values, adoption, root),
    globals: adoption.plainData('globals', globals),
    setupFiles: modules('setupFiles'),
    snapshotResolver: snapshotResolver ? root.module('snapshotResolver', String(snapshotResolver)) : undefined,
    snapshots: { ...(updateSnapshot === true && { update: true }), ...(typeof ci === 'boolean' && { ci }) },
    config: { ...configAsPassed(values, adoption, root), roots },
  };
  const modulesOfProject: Adopted = {
    rewrites: Object.entries(values.moduleNameMapper ?? {}).map(([source, targets]): Rewrite => {
      const pattern = adoption.regExp('moduleNameMapper', source);
      return { pattern, flags: '', replacements: listOf(targets).map((one) => root.expand(one)), whole: true };
    }),
    manualMocks: manualMocksAmong(known),
    moduleRules: moduleRulesOf(values, root, resolution),
    restrictions: {
      freezesCache: true,
      keepsMadeMocks: true,
      mocksBuiltinsBySpelling: context.major === 29,
    },
    stackFrames: 100,
    keepsClassNames: true,
    automock: Boolean(values.automock),
    neverAutomocked: root.patterns('unmockedModulePathPatterns', values.unmockedModulePathPatterns),
    resetModules: Boolean(values.resetModules),
  };
  adoption.adopted = {
    ...adoption.adopted,
    ...adoptTestFiles(values, adoption, root, roots),
    ...modulesOfProject,
    options,
    pipeline: adoptPipeline(values, adoption, root, options),
  };
}
