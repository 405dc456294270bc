import { join, relative, sep } from 'node:path';
import { statOf } from '../system/real-fs.ts';

/**
 * Whether the test file was copied out of this package, with or without its `src` folder. The package is then the
 * code under test, and its tests may count on finding it untouched.
 */
export function shipsTestFile(packageFolder: string, root: string, testFile: string): boolean {
  const size = statOf(testFile)?.size;
  const segments = relative(root, testFile).split(sep);
  return segments.some((_, start) =>
    ['', 'src'].some((folder) => statOf(join(packageFolder, folder, ...segments.slice(start)))?.size === (size ?? -1)),
  );
}
