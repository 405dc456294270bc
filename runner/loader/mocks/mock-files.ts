import { basename, dirname, extname, isAbsolute, join } from 'node:path';
import { isFile, realpath } from '../../system/real-fs.ts';
import type { Loader } from '../modules/loader.ts';
import type { Target } from '../resolve/resolver.ts';

const EXTENSIONS = ['', '.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs', '.json'];

export function isPath(specifier: string): boolean {
  return specifier.startsWith('.') || isAbsolute(specifier);
}

function fileNear(path: string): string | undefined {
  const found = [path, join(path, 'index')].flatMap((stem) => EXTENSIONS.map((end) => stem + end)).find(isFile);
  return found && realpath(found);
}

/** The file in `__mocks__`: beside a file of the project, and in the root for anything else. */
export function findMockFile(
  specifier: string,
  target: Target | undefined,
  { layout, settings }: Pick<Loader, 'layout' | 'settings'>,
): string | undefined {
  if (target && 'path' in target && !layout.isInPackage(target.path)) {
    const stem = join(dirname(target.path), '__mocks__', basename(target.path, extname(target.path)));
    const beside = fileNear(stem + extname(target.path)) ?? fileNear(stem);
    if (beside) return beside;
  }
  if (isPath(specifier)) return undefined;
  const name = specifier.replace(/^node:/, '');
  const known = settings.adopted?.manualMocks ?? {};
  return Object.hasOwn(known, name)
    ? known[name]
    : fileNear(join(settings.configDir ?? settings.root, '__mocks__', name));
}
