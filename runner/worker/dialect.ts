import { basename, dirname, join } from 'node:path';
import type { Dialect } from '../../src/config.ts';
import type { Manifest } from '../loader/resolve/packages.ts';
import { readIfPresent } from '../system/rewrite-file.ts';

const IMPORTS = /(?:from|require\(|import\(?)\s*['"](vitest|@jest\/globals)['"]/;
const USES = { vitest: /(?<![\w$.])vi\s*\.\s*[a-z]\w*\s*[(<]/, jest: /(?<![\w$.])jest\s*\.\s*[a-z]\w*\s*[(<]/ };
const PACKAGES = { vitest: ['vitest'], jest: ['jest', 'ts-jest', '@types/jest', '@jest/globals', 'react-scripts'] };
/** What Jest and Vitest have, and Mocha has not. */
const BEYOND_MOCHA =
  /\.to(?:Be|Equal|StrictEqual|Match|Have|Throw|Contain)\w*\(|\b(?:test|it|describe)(?:\.\w+)?\.(?:each|for|concurrent|sequential|fails|failing|runIf|extend)\b/;

const DIALECTS: readonly Dialect[] = ['vitest', 'jest'];

/** The runner that a test file was written for, if the file, the configuration or its package says so. */
export function dialectOf(source: string, configured: Dialect | undefined, manifest: Manifest): Dialect | undefined {
  const imported = IMPORTS.exec(source)?.[1];
  if (imported) return imported === 'vitest' ? 'vitest' : 'jest';
  const named = configured ?? DIALECTS.find((dialect) => USES[dialect].test(source));
  if (named) return named;
  const installed = { ...manifest.dependencies, ...manifest.devDependencies };
  const [only, other] = DIALECTS.filter((dialect) => PACKAGES[dialect].some((name) => name in installed));
  return other || 'mocha' in installed ? undefined : only;
}

/** The runner that wrote the test file's snapshots, if it has any. */
export function dialectOfSnapshots(path: string): Dialect | undefined {
  const start = readIfPresent(join(dirname(path), '__snapshots__', `${basename(path)}.snap`))?.slice(0, 30);
  return DIALECTS.find((dialect) => start?.toLowerCase().includes(`// ${dialect} snapshot`));
}

export function goesBeyondMocha(source: string): boolean {
  return BEYOND_MOCHA.test(source);
}
