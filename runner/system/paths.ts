import { dirname, isAbsolute, relative, sep } from 'node:path';

export function toPosix(path: string): string {
  return sep === '/' ? path : path.replaceAll(sep, '/');
}

/** A path as events and messages show it. */
export function displayPath(root: string, path: string): string {
  const isBelow = path.startsWith(root) && path[root.length] === sep;
  return toPosix(isBelow ? path.slice(root.length + 1) : relative(root, path));
}

/** `folder`, then each folder above it. */
export function* foldersUpFrom(folder: string): Generator<string> {
  for (let current = folder, previous = ''; current !== previous; current = dirname(current)) {
    yield current;
    previous = current;
  }
}

/** Whether `path` is `folder` or lies below it. */
export function isWithin(folder: string, path: string): boolean {
  const steps = relative(folder, path);
  return steps !== '..' && !steps.startsWith(`..${sep}`) && !isAbsolute(steps);
}

/** Whether one of these sources of regular expressions matches the path, written with `/`. */
export function matchesPath(sources: readonly string[] | undefined, path: string): boolean {
  return sources?.some((source) => new RegExp(source).test(toPosix(path))) ?? false;
}
