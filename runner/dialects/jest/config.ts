import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { DEFAULT_INCLUDE } from '../../plan/discover.ts';
import fastGlob from '../../plan/fast-glob.cts';
import type { Rewrite } from '../../system/adopted.ts';
import { toPosix } from '../../system/paths.ts';
import { isFile, realpath } from '../../system/real-fs.ts';
import { readText } from '../../system/text.ts';
import type { Adoption } from '../common/adoption.ts';
import { escapeRegExp, listOf, type Values } from '../common/values.ts';
import { JEST_MATCH } from './stubs.ts';

/** What concerns only compiling, reports or speed. */
const HARMLESS =
  /^(\$schema|bail|cache\w*|ci|collectCoverage\w*|coverage\w*|detect\w+|displayName|errorOnDeprecated|extensionsToTreatAsEsm|force\w+|injectGlobals|logHeapUsage|maxConcurrency|moduleFileExtensions|name|noStackTrace|notify\w*|openHandlesTimeout|prettierPath|reporters|showSeed|silent|slowTestThreshold|testLocationInResults|testResultsProcessor|testSequencer|transformIgnorePatterns|verbose|watch\w*|worker\w+)$/;
/** Transformers that only compile TypeScript and JSX, as tmock does. */
const COMPILER = /ts-jest|babel-jest|@swc(-node)?[\\/]jest|esbuild|sucrase/;
const SOURCE_FILES = '**/*.@(js|jsx|mjs|cjs|ts|tsx|mts|cts)';

type LoadPreset = (path: string) => Promise<Values>;

async function withPreset({ preset, ...own }: Values, adoption: Adoption, load: LoadPreset): Promise<Values> {
  if (!preset || String(preset).startsWith('ts-jest')) return own;
  const name = String(preset).replace('<rootDir>', adoption.folder);
  const found = [`${name}/jest-preset`, name].flatMap((specifier) => {
    try {
      return createRequire(adoption.path).resolve(specifier);
    } catch {
      return [];
    }
  });
  if (found[0] === undefined) {
    adoption.warn(`The preset ${preset}`, 'is not installed, and is ignored');
    return own;
  }
  const base = await load(found[0]);
  const joined = (key: string): unknown[] => [...listOf(base[key]), ...listOf(own[key])];
  const merged = (key: string): Values => ({
    ...(own[key] as Values),
    ...(base[key] as Values),
    ...(own[key] as Values),
  });
  return {
    ...base,
    ...own,
    ...Object.fromEntries(['setupFiles', 'setupFilesAfterEnv'].map((key) => [key, joined(key)])),
    ...Object.fromEntries(['moduleNameMapper', 'transform', 'globals'].map((key) => [key, merged(key)])),
  };
}

/** Jest takes a mock for a package from any `__mocks__` folder below its roots. The topmost wins. */
function findManualMocks(roots: readonly string[], ignores: readonly string[]): Record<string, string> {
  const options = { ignore: ['**/node_modules/**'], absolute: true, followSymbolicLinks: false, suppressErrors: true };
  const paths = roots
    .flatMap((cwd) => fastGlob().sync(`**/__mocks__/${SOURCE_FILES}`, { ...options, cwd }))
    .filter((path) => !ignores.some((source) => new RegExp(source).test(path)))
    .sort((a, b) => b.lastIndexOf('/__mocks__/') - a.lastIndexOf('/__mocks__/'));
  const nameOf = (path: string): string => path.replace(/^.*\/__mocks__\/|(\/index)?\.\w+$/g, '');
  return Object.fromEntries(paths.map((path) => [nameOf(path), realpath(path)]));
}

function adoptCoverage(values: Values, adoption: Adoption, root: string): void {
  const { collectCoverage, collectCoverageFrom, coverageDirectory, coverageReporters, coverageThreshold } = values;
  const globs = listOf(collectCoverageFrom).map((pattern) => adoption.glob(pattern.replace('<rootDir>/', ''), root));
  const wanted = globs.filter((glob) => !glob.startsWith('!'));
  const { global: overall, ...byGlob } = (coverageThreshold ?? {}) as Record<string, Values>;
  adoption.useCoverage('coverageThreshold', collectCoverage, {
    include: wanted.length > 0 ? wanted : undefined,
    exclude: globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1)),
    reporter: coverageReporters,
    reportsDirectory: coverageDirectory && resolve(root, String(coverageDirectory).replace('<rootDir>', '.')),
    thresholds: coverageThreshold && { ...overall, ...byGlob },
  });
}

function canEmitMetadata(from: string): boolean {
  try {
    const require = createRequire(from);
    return (
      Number.parseInt(require('typescript/package.json').version, 10) < 7 && require('./package.json').type !== 'module'
    );
  } catch {
    return false;
  }
}

function warnOfCompilers(transform: Values, adoption: Adoption): void {
  for (const [pattern, entry] of Object.entries(transform)) {
    const [name] = listOf(entry);
    if (name && !COMPILER.test(name)) adoption.warn(`"transform" of ${pattern} with ${name}`, 'is not run');
  }
  const tsconfig = join(adoption.folder, 'tsconfig.json');
  if (
    isFile(tsconfig) &&
    /^[^/\n]*"emitDecoratorMetadata"\s*:\s*true/m.test(readText(tsconfig)) &&
    !canEmitMetadata(tsconfig)
  )
    adoption.warnings.push(
      '"emitDecoratorMetadata" in tsconfig.json needs CommonJS, and TypeScript 6 or older installed.',
    );
}

/** `isGuess` is for a `jest` key that says only how to compile, in a project with no other sign of Jest. */
export async function adoptJest(given: Values, adoption: Adoption, isGuess: boolean, load: LoadPreset): Promise<void> {
  const { config, folder } = adoption;
  const { rootDir, roots: givenRoots, testMatch, testRegex, transform, ...a } = await withPreset(given, adoption, load);
  const { testPathIgnorePatterns, modulePathIgnorePatterns, setupFiles, setupFilesAfterEnv, ...b } = a;
  const { testEnvironment, testEnvironmentOptions, testURL, moduleNameMapper, modulePaths, moduleDirectories, ...c } =
    b;
  const {
    testTimeout,
    maxWorkers,
    globalSetup,
    globalTeardown,
    passWithNoTests,
    randomize,
    globals,
    automock,
    snapshotSerializers,
    ...d
  } = c;
  const {
    fakeTimers,
    timers,
    testRunner,
    resetModules,
    clearMocks,
    resetMocks,
    restoreMocks,
    snapshotFormat,
    ...rest
  } = d;
  warnOfCompilers((transform ?? {}) as Values, adoption);
  if (isGuess) {
    config.include = [...DEFAULT_INCLUDE, `**/__tests__/${SOURCE_FILES}`];
    adoption.adopted = { isGuess };
    return;
  }

  const root = resolve(folder, String(rootDir ?? ''));
  const expand = (text: string): string =>
    text.startsWith('<rootDir>') ? join(root, text.slice('<rootDir>'.length)) : text;
  const moduleAt = (name: string): string => (name.startsWith('.') ? resolve(root, name) : expand(name));
  const patterns = (key: string, sources: unknown): string[] =>
    listOf<string | RegExp>(sources).map((source) =>
      adoption.regExp(
        key,
        typeof source === 'string' ? source.replaceAll('<rootDir>', () => escapeRegExp(toPosix(root))) : source,
      ),
    );
  const roots = listOf(givenRoots ?? root).map((path) => resolve(root, expand(path)));
  const ignoredModules = patterns('modulePathIgnorePatterns', modulePathIgnorePatterns);
  const pathMatches = patterns('testRegex', testRegex);

  // Jest matches whole paths, so `**` may also stand for the folders that lead to a root.
  const bases = new Set(roots.map((path) => (adoption.glob(path, folder).startsWith('..') ? path : folder)));
  config.include = listOf(pathMatches.length > 0 ? SOURCE_FILES : (testMatch ?? JEST_MATCH)).flatMap((pattern) =>
    [...bases].map((base) =>
      adoption.glob(
        pattern.replace(/(?<=^!?)<rootDir>/, () => toPosix(root)),
        base,
      ),
    ),
  );
  config.setupFiles = listOf([setupFiles, setupFilesAfterEnv]).map(moduleAt);
  Object.assign(config, { dialect: 'jest', globals: true, timeout: testTimeout, passWithNoTests, shuffle: randomize });
  if (/^\d+$/.test(String(maxWorkers))) config.workers = Number(maxWorkers);
  const { customExportConditions, ...options } = (testEnvironmentOptions ?? {}) as Values;
  config.conditions = listOf(customExportConditions);
  adoption.useEnvironment('testEnvironment', testEnvironment, { url: testURL, ...options });

  const { 'ts-jest': _compilerOptions, ...define } = (globals ?? {}) as Values;
  const clock = /fake|modern|legacy/.test(String(timers)) ? { enableGlobally: true } : fakeTimers;
  Object.assign(config, { clearMocks, resetMocks, restoreMocks, snapshotFormat, fakeTimers: clock });
  if (snapshotSerializers) config.snapshotSerializers = listOf(snapshotSerializers).map(moduleAt);
  adoptCoverage(rest, adoption, root);
  const folders = listOf(moduleDirectories).filter((name) => name !== 'node_modules');
  const globalSetups = Object.fromEntries([
    ...listOf(globalTeardown).map((name) => [moduleAt(name), 'teardown']),
    ...listOf(globalSetup).map((name) => [moduleAt(name), 'setup']),
  ]);
  config.environments = Object.keys(globalSetups);
  adoption.adopted = {
    globalSetups,
    pathMatches,
    pathIgnores: [
      ...patterns('testPathIgnorePatterns', testPathIgnorePatterns).filter((source) => source !== '\\/node_modules\\/'),
      ...ignoredModules,
      `^(?!${roots.map((path) => `${escapeRegExp(toPosix(path))}/`).join('|')})`,
    ],
    rewrites: Object.entries(moduleNameMapper ?? {}).map(([source, targets]): Rewrite => {
      const pattern = adoption.regExp('moduleNameMapper', source);
      return { pattern, flags: '', replacements: listOf(targets).map(expand), whole: true };
    }),
    moduleFolders: [...listOf(modulePaths), ...folders].map((path) => resolve(root, expand(path))),
    manualMocks: findManualMocks(roots, ignoredModules),
    keepsClassNames: true,
    define: adoption.plainData('globals', define),
    automock: Boolean(automock),
    resetModules: Boolean(resetModules),
  };
  if (testRunner && !/circus/.test(String(testRunner))) adoption.warn('"testRunner"');
  adoption.warnOfRest(rest, HARMLESS);
}
