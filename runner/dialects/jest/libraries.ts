// Finds the packages of Jest's that tmock loads.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { realpath } from '../../system/real-fs.ts';
import type { Adoption } from '../common/adoption.ts';
import { readManifest } from '../common/manifest.ts';
import { installedManifest } from '../common/version.ts';

/** The first major whose packages have the exports that tmock calls. */
const OLDEST = 27;

/** The folder of the last package, each being found from the one before. A package manager may hoist none of them. */
function through(from: string | undefined, ...names: string[]): string | undefined {
  return names.reduce((folder, name) => {
    const manifest = folder && installedManifest(name, folder);
    return manifest && dirname(realpath(manifest));
  }, from);
}

function majorOf(folder: string): number {
  return Number.parseInt(String(readManifest(join(folder, 'package.json')).version), 10);
}

/** The main files, by name, of those that the installed Jest uses, or else of those of its major that the project has kept. */
export function findLibraries(adoption: Adoption, rootDir: string): Record<string, string> {
  const { major, cwd } = adoption.context;
  const starts = [cwd, rootDir, through(cwd, 'react-scripts')];
  const fits = (folder: string | undefined): boolean =>
    folder !== undefined && majorOf(folder) >= OLDEST && Math.min(Math.max(majorOf(folder), 29), 30) === major;
  const runtime = starts.map((start) => through(start, 'jest', '@jest/core', 'jest-runtime')).find(fits);
  const find = (name: string, ...way: string[]): string | undefined =>
    [through(runtime, ...way, name), ...starts.map((start) => through(start, name))].find(fits);

  const [expect, mock] = [find('expect', 'jest-snapshot'), find('jest-mock')];
  for (const name of ['expect', 'jest-mock']) adoption.packages.add(`${name}@${major}`);
  if (!expect || !mock)
    adoption.warnings.push(
      `Jest's own expect and jest-mock are not installed, so tmock's stand in, and may pass an assertion that Jest fails. Run: npm install -D expect@${major} jest-mock@${major}`,
    );
  const folders = {
    ...(expect &&
      mock && {
        expect,
        'jest-mock': mock,
        'pretty-format': through(expect, 'jest-matcher-utils', 'pretty-format'),
        chalk: through(expect, 'jest-matcher-utils', 'chalk'),
      }),
    '@jest/fake-timers': find('@jest/fake-timers'),
    'jest-resolve': find('jest-resolve'),
  };
  const require = createRequire(adoption.path);
  return Object.fromEntries(
    Object.entries(folders).flatMap(([name, folder]) => (folder ? [[name, require.resolve(folder)]] : [])),
  );
}
