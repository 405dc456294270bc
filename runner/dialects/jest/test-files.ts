// Jest's rules for finding tests.
import { resolve } from 'node:path';
import type { Adopted, FileSearch } from '../../system/adopted.ts';
import { loadPicomatch } from '../../system/install.ts';
import { toPosix } from '../../system/paths.ts';
import type { Adoption } from '../common/adoption.ts';
import { escapeRegExp, listOf, type Values } from '../common/values.ts';
import { defaultsOf } from './defaults.ts';
import type { RootDir } from './root-dir.ts';

/** A glob is matched with the whole path. With only negated ones, every other file is a test. */
function patternsOfGlobs(globs: readonly string[], root: RootDir): FileSearch['patterns'] {
  const { makeRe } = loadPicomatch();
  const escapedRoot = toPosix(root.path).replace(/[()*{}[\]!?\\]/g, '\\$&');
  const patterns = globs.map((glob) => {
    const excludes = /^!(?!\()/.test(glob);
    const plain = excludes ? glob.slice(1) : glob;
    const whole = plain.startsWith('<rootDir>') ? toPosix(root.resolve(plain)) : plain;
    const literal = whole.startsWith(`${toPosix(root.path)}/`) ? escapedRoot + whole.slice(root.path.length) : whole;
    return { source: makeRe(literal, { dot: true }).source, excludes };
  });
  const isAllNegated = patterns.length > 0 && patterns.every(({ excludes }) => excludes);
  return isAllNegated ? [{ source: '', excludes: false }, ...patterns] : patterns;
}

/** The script's patterns for paths, of which a file must match one. */
export function pathFilters(top: Adoption, values: Values, root: RootDir): string[] {
  const { args, cwd, major } = top.context;
  const given = listOf([args.positionals, args.flags.testPathPattern, args.flags.testPathPatterns]);
  if (values.runTestsByPath) return given.map((path) => `^${escapeRegExp(toPosix(resolve(cwd, path)))}$`);
  // Jest 30 also tries a pattern on the path from the root.
  const fromRoot = (source: string): string =>
    source.replace(/^(\.\/|\^)/, () => `^${escapeRegExp(toPosix(root.path))}/`);
  const sources =
    major === 29 ? given : given.flatMap((one) => (one.startsWith('./') ? fromRoot(one) : [one, fromRoot(one)]));
  return sources.map((source) => top.regExp('a path', source));
}

/** Sets `include`, and gives the rest of what discovery needs. */
export function adoptTestFiles(values: Values, adoption: Adoption, root: RootDir, roots: readonly string[]): Adopted {
  const defaults = defaultsOf(adoption.context.major);
  const expressions = root.patterns('testRegex', values.testRegex);
  if (expressions.length > 0 && values.testMatch)
    adoption.refuse('testRegex', 'Jest does not take it beside "testMatch"');
  const globs = listOf(values.testMatch ?? defaults.testMatch);
  const include = globs.map((glob) =>
    adoption.glob(
      glob.replace(/(?<=^!?)<rootDir>/, () => toPosix(root.path)),
      adoption.globBase,
    ),
  );
  adoption.config.include = include;
  const patterns =
    expressions.length > 0 ? expressions.map((source) => ({ source, excludes: false })) : patternsOfGlobs(globs, root);
  const extensions = listOf(values.moduleFileExtensions ?? defaults.moduleFileExtensions);
  return {
    search: { include, roots, extensions, patterns },
    pathIgnores: [
      // No search enters that folder, and the project itself may lie in one.
      ...root
        .patterns('testPathIgnorePatterns', values.testPathIgnorePatterns)
        .filter((one) => one !== '\\/node_modules\\/'),
      ...root.patterns('modulePathIgnorePatterns', values.modulePathIgnorePatterns),
    ],
  };
}
