import { relative, resolve } from 'node:path';
import fastGlob from '../../plan/fast-glob.cts';
import type { Listing } from '../../system/adopted.ts';
import { isWithin, toPosix } from '../../system/paths.ts';
import { statOf } from '../../system/real-fs.ts';
import type { Adoption } from '../common/adoption.ts';
import { listOf, type Values } from '../common/values.ts';

const USUAL_EXTENSIONS = ['js', 'cjs', 'mjs'];
/** Where no script says how Mocha is started, the files may be named somewhere that tmock cannot see. */
const GUESSED = '**/*.{test,spec}.?(c|m)[jt]s?(x)';

/** The patterns that find the files of one `spec`, and how Mocha orders what it finds that way. */
function patternOf(spec: string, options: Values, adoption: Adoption): [string, Listing['orders'][string]] {
  const { cwd, command } = adoption.context;
  const { escapePath, isDynamicPattern } = fastGlob();
  const extensions = listOf(options.extension ?? [...USUAL_EXTENSIONS, ...(command ? [] : ['ts'])]);
  const ending = `@(${extensions.map((name) => `.${name.replace(/^\./, '')}`).join('|')})`;
  const stats = statOf(resolve(cwd, spec));
  if (!stats && isDynamicPattern(toPosix(spec))) return [adoption.glob(toPosix(spec), cwd), 'alphabet'];
  const path = toPosix(relative(adoption.globBase, resolve(cwd, spec)));
  if (!stats?.isDirectory()) return [`${escapePath(path)}${stats ? '' : ending}`, 'alphabet'];
  return [`${path && `${escapePath(path)}/`}${options.recursive ? '**/' : ''}!(.*)${ending}`, 'walk'];
}

/** Sets which files are loaded, and in which order. */
export function adoptFiles(options: Values, adoption: Adoption): Listing {
  const { cwd, command, paths } = adoption.context;
  const specs = listOf(options.spec ?? 'test');
  // A folder that tmock is asked for is searched as Mocha would, unless the set-up has something to say about it.
  const isCovered = (path: string): boolean =>
    specs.some(
      (spec) =>
        isWithin(path, resolve(cwd, spec)) ||
        (spec.includes('**') && isWithin(resolve(cwd, spec.split('**')[0] ?? ''), path)),
    );
  const asked = paths.filter((path) => statOf(path)?.isDirectory() && !isCovered(path));
  const patterns = [...specs, ...asked].map((spec) => patternOf(spec, options, adoption));
  const include = patterns.map(([pattern]) => pattern);
  adoption.config.include = command || options.spec ? include : [...include, GUESSED];
  adoption.config.exclude = listOf(options.ignore).map((pattern) => adoption.glob(toPosix(pattern), cwd));
  return { orders: Object.fromEntries(patterns), isSorted: Boolean(options.sort) };
}
