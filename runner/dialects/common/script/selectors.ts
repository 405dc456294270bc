// The values of `--filter`, whose grammar Turborepo and Bun took from pnpm.
import { resolve } from 'node:path';
import { loadPicomatch } from '../../../system/install.ts';
import { displayPath } from '../../../system/paths.ts';
import { UnknownValue } from './words.ts';
import { allDependenciesOf, allDependentsOf, nameOf, type Package } from './workspace.ts';

const SELECTOR = /^(?<dependents>\.\.\.\^?)?(?<name>.*?)(?:\{(?<path>[^,}]+)\})?(?<dependencies>\^?\.\.\.)?$/s;

/** `*` stands for any text, a slash too. */
function byName(pattern: string, all: readonly Package[]): Package[] {
  const matching = (glob: string): Package[] => {
    const source = glob.replace(/\*+|[^\w]/g, (token) => (token[0] === '*' ? '.*' : `\\${token}`));
    return all.filter((one) => new RegExp(`^${source}$`).test(nameOf(one)));
  };
  const found = matching(pattern);
  // The scope may be left out if that leaves no doubt.
  const scoped = found.length > 0 || /[@/]/.test(pattern) ? [] : matching(`@*/${pattern}`);
  return scoped.length === 1 ? scoped : found;
}

/** The packages whose folder a path or a glob from `from` names. */
export function byFolder(pattern: string, all: readonly Package[], from: string): Package[] {
  const glob = displayPath(from, resolve(from, pattern));
  const matches = glob ? loadPicomatch()(glob) : () => false;
  return all.filter(({ folder }) => displayPath(from, folder) === glob || matches(displayPath(from, folder) || '.'));
}

function selectedBy(selector: string, all: readonly Package[], from: string): Package[] {
  if (/\[.*\]/.test(selector)) throw new UnknownValue(`only git can tell what ${selector} selects`);
  const { dependents, name = '', path, dependencies } = SELECTOR.exec(selector)?.groups ?? {};
  const inPath = path === undefined ? all : byFolder(path, all, from);
  const named = /^\.\.?([\\/]|$)/.test(name) ? byFolder(name, inPath, from) : name ? byName(name, inPath) : inPath;
  const above = dependents ? allDependentsOf(named, all) : [];
  const below = dependencies ? allDependenciesOf([...named, ...above], all) : [];
  return [...(`${dependents}${dependencies}`.includes('^') ? [] : named), ...above, ...below];
}

/** Those of `all` that a selector names, or all if each one starts with `!`. Paths start from `from`. */
export function selectPackages(selectors: readonly string[], all: readonly Package[], from: string): Package[] {
  const wanted = selectors.filter((one) => !one.startsWith('!'));
  const unwanted = selectors.filter((one) => one.startsWith('!')).map((one) => one.slice(1));
  const [added, removed] = [wanted, unwanted].map((some) => some.flatMap((one) => selectedBy(one, all, from)));
  return all.filter((one) => (wanted.length === 0 || added?.includes(one)) && !removed?.includes(one));
}
