// Which files hold tests.
import { tmpdir } from 'node:os';
import { delimiter, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { glob } from '../../plan/discover.ts';
import fastGlob from '../../plan/fast-glob.cts';
import type { Adopted, Typecheck } from '../../system/adopted.ts';
import { foldersUpFrom, toPosix } from '../../system/paths.ts';
import { isFile, realpath } from '../../system/real-fs.ts';
import { readText } from '../../system/text.ts';
import { readManifest } from '../common/manifest.ts';
import { escapeRegExp, listOf } from '../common/values.ts';
import { installedManifest } from '../common/version.ts';
import { filtersOf } from './args.ts';
import { defaultExclude, INCLUDE, TYPE_TESTS } from './defaults.ts';
import { keysOf, type Project } from './project.ts';

/** A filter is found anywhere in a file's path below `dir`. */
function pathFilters({ adoption, dir }: Project): string[] {
  const { args, cwd } = adoption.context;
  const below = (text: string): string => `^${escapeRegExp(toPosix(dir))}/.*${escapeRegExp(toPosix(text))}`;
  return filtersOf(args).flatMap((text) => {
    const asPath = relative(dir, resolve(cwd, text));
    return [below(text), below(asPath && text.endsWith('/') ? `${asPath}/` : asPath)];
  });
}

/** How to start the checker. A package's own program is started by Node, which needs no shell on any system. */
function checkerCommand(checker: string, { root, adoption }: Project): [string, ...string[]] {
  const name = checker === 'tsc' ? 'typescript' : checker;
  const manifest = isAbsolute(name) ? undefined : installedManifest(name, root);
  const { bin } = manifest ? readManifest(manifest) : { bin: undefined };
  const entry = typeof bin === 'string' ? bin : keysOf(bin)[checker];
  if (manifest && entry) {
    adoption.packages.add(name);
    return [process.execPath, resolve(dirname(manifest), String(entry))];
  }
  const near = [...foldersUpFrom(root)].map((one) => join(one, 'node_modules', '.bin'));
  const folders = [root, ...near, ...(process.env.PATH ?? '').split(delimiter)];
  const program = folders.map((folder) => resolve(folder, checker)).find(isFile);
  if (!program) adoption.refuse('test.typecheck', `it needs ${name}, which is not installed`);
  return [program ?? checker];
}

function typecheckOf(project: Project, runFiles: () => string[]): Typecheck | undefined {
  const { adoption, test, root, dir, major } = project;
  const { enabled, include = TYPE_TESTS, exclude = defaultExclude(major), ...options } = keysOf(test.typecheck);
  const files = enabled ? glob(listOf(include), dir, listOf(exclude), true).map((path) => realpath(path)) : [];
  if (files.length === 0) return undefined;
  const { checker = 'tsc', build, allowJs, tsconfig, ignoreSourceErrors } = options;
  const { refusals } = adoption;
  const known = refusals.length;
  const command = checkerCommand(String(checker), project);
  if (refusals.length > known) return undefined;
  const isBuild = Boolean(build) && major >= 5;
  command.push(isBuild ? '--build' : '--noEmit', '--pretty', 'false');
  if (allowJs) command.push('--allowJs', '--checkJs');
  if (tsconfig) command.push(...(isBuild ? [] : ['-p']), resolve(root, String(tsconfig)));
  // The compiler takes the types of `expectTypeOf` from there.
  adoption.packages.add('vitest');
  const run = new Set(runFiles());
  return {
    files,
    alsoRun: files.filter((path) => run.has(path)),
    testNames: major >= 5 ? '^it$|^test|Test$' : '^(it|test)$',
    command,
    folder: root,
    isIncremental: !isBuild,
    ignoresSources: Boolean(ignoreSourceErrors),
    outcomeFile: join(tmpdir(), `tmock-types-${crypto.randomUUID()}`, 'outcome.json'),
  };
}

function snapshotPaths({ test, topTest, root, adoption }: Project, files: () => string[]): Adopted['snapshotPaths'] {
  const { resolveSnapshotPath } = topTest;
  if (typeof resolveSnapshotPath !== 'function') return undefined;
  const context = { config: { ...test, root, name: adoption.name } };
  const pathOf = (file: string): string => resolve(adoption.context.cwd, resolveSnapshotPath(file, '.snap', context));
  const named = adoption.context.paths.filter(isFile).map((path) => realpath(path));
  return Object.fromEntries([...files(), ...named].map((file) => [file, pathOf(toPosix(file))]));
}

export function adoptFiles(project: Project): Adopted {
  const { adoption, test, topTest, dir, major } = project;
  const { enabled, only } = keysOf(test.typecheck);
  const runsAny = !(enabled && only);
  const include = runsAny ? listOf(test.include ?? INCLUDE) : [];
  // `--exclude` adds to the top's list. That is a project's too only if both have kept the default.
  const added = test.cliExclude ?? (!test.exclude && !topTest.exclude && topTest.cliExclude);
  const exclude = listOf([test.exclude ?? defaultExclude(major), added]);
  // This text is all that Vitest itself looks for.
  const sources = (runsAny && test.includeSource ? glob(listOf(test.includeSource), dir, exclude, true) : []).filter(
    (path) => readText(path).includes('import.meta.vitest'),
  );
  const runFiles = (): string[] => [...glob(include, dir, exclude, true), ...sources].map((path) => realpath(path));
  const typecheck = typecheckOf(project, runFiles);

  const globs = (patterns: string[]): string[] => patterns.map((pattern) => adoption.glob(pattern, dir));
  const literal = (path: string): string => fastGlob().escapePath(toPosix(relative(adoption.globBase, path)));
  adoption.config.include = [...globs(include), ...sources.map(literal)];
  adoption.config.exclude = globs(exclude);
  return {
    exactGlobs: [...adoption.config.include, ...adoption.config.exclude],
    pathFilters: pathFilters(project),
    snapshotPaths: snapshotPaths(project, runFiles),
    typecheck,
  };
}
