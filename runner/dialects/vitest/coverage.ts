// Which files Vitest measures, and what its thresholds mean.
import { isAbsolute, resolve } from 'node:path';
import type { FileSelection } from '../../settings/coverage.ts';
import { displayPath } from '../../system/paths.ts';
import type { Adoption } from '../common/adoption.ts';
import { type AdoptedCoverage, useCoverage } from '../common/coverage.ts';
import { isPlainObject, listOf, type Values } from '../common/values.ts';
import { INCLUDE } from './defaults.ts';

const CONFIGURATIONS = '**/{vite,vitest}.config.*';
const TOOLS = 'karma,rollup,webpack,vite,vitest,jest,ava,babel,nyc,cypress,tsup,build,eslint,prettier';
const LEFT_OUT_BEFORE_4 = [
  ...['coverage/**', 'dist/**', '**/node_modules/**', '**/[.]**', 'packages/*/test?(s)/**', '**/*.d.ts', 'cypress/**'],
  ...['test?(s)/**', 'test?(-*).?(c|m)[jt]s?(x)', '**/*{.,-}{test,spec,bench,benchmark}?(-d).?(c|m)[jt]s?(x)'],
  ...['**/__tests__/**', `**/{${TOOLS}}.config.*`, '**/vitest.{workspace,projects}.[jt]s?(on)'],
  '**/.{eslint,mocha,prettier}rc.{?(c|m)js,yml}',
];

/** What configurations import as `coverageConfigDefaults`. */
export function coverageDefaults(major: number): Values {
  return { exclude: major < 4 ? [...LEFT_OUT_BEFORE_4] : [], reporter: ['text', 'html', 'clover', 'json'] };
}

function selectionOf(values: Values, testGlobs: readonly string[], root: string, major: number): FileSelection {
  const globsOf = (given: unknown): string[] =>
    listOf(given)
      .map((one) => (isAbsolute(one) ? displayPath(root, one) : one.replace(/^(!?)\.\//, '$1')))
      // Vitest 4 needs only a part of the path to match. The others take a folder for all that is in it.
      .flatMap((one) => (major === 4 || one.endsWith('/**') ? one : [one, `${one.replace(/\/$/, '')}/**`]));
  const negated = (one: string): string => (one.startsWith('!') ? one.slice(1) : `!${one}`);
  const include = globsOf(values.include);
  const always = [...testGlobs.filter((one) => !one.startsWith('!')), ...(major < 4 ? [] : [CONFIGURATIONS])];
  const hasUnloaded = major < 4 ? values.all !== false : include.length > 0;
  return {
    root,
    globs: [
      ...(include.some((one) => !one.startsWith('!')) ? [] : ['**']),
      ...include,
      ...[...globsOf(values.exclude), ...globsOf(always)].map(negated),
    ],
    matchesAnywhere: major === 4,
    allowsOutside: Boolean(values.allowExternal),
    unloadedIn: hasUnloaded ? [root] : [],
  };
}

/** Before Vitest 5, the `perFile` at the top holds for every glob, and a glob has none of its own. */
function thresholdsOf(given: Values, adoption: Adoption, root: string, major: number): AdoptedCoverage['thresholds'] {
  const setsOf = (key: string, figures: Values, files: object): AdoptedCoverage['thresholds'] => {
    const { perFile } = major < 5 ? given : figures;
    const whole = { key, figures, files: { ...files, perFile: perFile === true, mayBeEmpty: true } };
    if (!isPlainObject(perFile)) return [whole];
    return [whole, { key: `${key}.perFile`, figures: perFile, files: { ...whole.files, perFile: true } }];
  };
  const key = 'test.coverage.thresholds';
  const byGlob = Object.entries(given).flatMap(([name, figures]) =>
    name !== 'perFile' && isPlainObject(figures)
      ? setsOf(`${key}.${name}`, figures, { name, globs: [adoption.glob(name, root)] })
      : [],
  );
  return [...setsOf(key, given, {}), ...byGlob];
}

/** Reads `test.coverage`, with the script's `--coverage` and `--coverage.*` laid over it. */
export function adoptCoverage(adoption: Adoption, test: Values, root: string, major: number): void {
  const keysOf = (value: unknown): Values => (isPlainObject(value) ? value : {});
  const { coverage: flag } = adoption.context.args.flags;
  const [configured, flags] = [keysOf(test.coverage), typeof flag === 'boolean' ? { enabled: flag } : keysOf(flag)];
  const values = { ...coverageDefaults(major), ...JSON.parse(JSON.stringify(configured)), ...flags };
  const thresholds = { ...keysOf(configured.thresholds), ...keysOf(flags.thresholds) };
  useCoverage(adoption, {
    enabled: values.enabled,
    reporter: values.reporter,
    skipFull: values.skipFull,
    reportsDirectory: resolve(root, String(values.reportsDirectory || 'coverage')),
    ignoreClassMethods: values.ignoreClassMethods,
    children: values.autoAttachSubprocess === false ? false : undefined,
    followsIstanbul: values.provider === 'istanbul',
    inSourceGuard: test.includeSource ? 'vitest' : undefined,
    selections: [selectionOf(values, listOf(test.include ?? INCLUDE), root, major)],
    thresholds: thresholdsOf(thresholds, adoption, root, major),
  });
}
