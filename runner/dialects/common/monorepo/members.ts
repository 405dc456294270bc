// The packages that a test script leads to, and which of them a command line asks for.
import { displayPath, foldersUpFrom, isWithin } from '../../../system/paths.ts';
import { statOf } from '../../../system/real-fs.ts';
import { fitsName } from '../project-names.ts';
import { nameOf, packageAt } from '../script/workspace.ts';
import type { PackageScript, WholeScript } from '../test-script.ts';

export interface Member extends PackageScript {
  /** Unique among them. */
  readonly name: string;
  /** The script is its own. */
  readonly isRoot: boolean;
}

/** A package goes by its name or, if that does not tell it from the others, by its folder. */
export function membersOf(script: WholeScript): Member[] {
  const { folder, packages, runner, otherRunners } = script;
  const home = packageAt(folder) ?? { folder, manifest: {} };
  const parts = runner || otherRunners.length > 0 ? [{ home, script }, ...packages] : packages;
  const names = parts.map((part) => nameOf(part.home).toLowerCase());
  return parts.map((part, index) => {
    const isTelling = names[index] !== '' && names.filter((name) => name === names[index]).length === 1;
    const name = isTelling ? nameOf(part.home) : displayPath(folder, part.home.folder) || '.';
    return { ...part, name, isRoot: part.home === home };
  });
}

/** What the values of `--project` ask of the projects inside a package. Undefined if they leave the package out. */
export function patternsFor(name: string, patterns: readonly string[]): string[] | undefined {
  // A package's name may have a slash too, so each is tried as its end.
  const inside = (pattern: string): string[] =>
    [...pattern.matchAll(/\//g)].flatMap(({ index }) =>
      fitsName(pattern.slice(0, index), name) ? pattern.slice(index + 1) : [],
    );
  const wanted = patterns.filter((one) => !one.startsWith('!'));
  const unwanted = patterns.filter((one) => one.startsWith('!')).map((one) => one.slice(1));
  const isWhole = wanted.length === 0 || wanted.some((one) => fitsName(one, name));
  const parts = isWhole ? [] : wanted.flatMap(inside);
  if (unwanted.some((one) => fitsName(one, name)) || (!isWhole && parts.length === 0)) return undefined;
  return [...parts, ...unwanted.flatMap(inside).map((one) => `!${one}`)];
}

/** Whether a path or a glob may name a file of the package. */
export function mayReach(path: string, { home }: Member): boolean {
  const start = [...foldersUpFrom(path)].find((one) => statOf(one)) ?? path;
  return isWithin(start, home.folder) || isWithin(home.folder, start);
}

/** The paths that replace those of a package's script. One that takes in the whole package leaves them as they are. */
export function pathsFor({ home: { folder } }: Member, all: readonly Member[], paths: readonly string[]): string[] {
  const inner = all.map(({ home }) => home.folder).filter((other) => other !== folder && isWithin(folder, other));
  if (paths.some((path) => isWithin(path, folder))) return [];
  return paths.filter((path) => isWithin(folder, path) && !inner.some((other) => isWithin(other, path)));
}
