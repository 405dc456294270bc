// The application workloads, beside the fastest isolated modes of the peers. Vitest 5 needs Node 22 or later.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { APP_PACKAGES, writeAppWorkload } from './app-workload.mjs';
import { compare } from './measure.mjs';
import { installInto, RUNNERS, withoutIsolation } from './peers.mjs';

const appsDir = fileURLToPath(new URL('.work/apps', import.meta.url));

/** Writes a workload, and gives what `compare` needs to run it under tmock. */
export function app(kind, files, variant = '', api = 'vitest') {
  installInto(appsDir, { ...APP_PACKAGES, vitest: '5', vite: '8' });
  const cwd = join(appsDir, `${kind}-${files}${variant}`);
  rmSync(cwd, { recursive: true, force: true });
  const { command, passed, warmUps } = RUNNERS.tmock;
  return { label: 'tmock', cwd, command, warmUps, mustPrint: passed(writeAppWorkload(cwd, kind, files, api)) };
}

function vitest(kind, pool, target) {
  const bin = join(appsDir, 'node_modules/vitest/vitest.mjs');
  const command = [process.execPath, bin, 'run', '--maxWorkers', '2', '--pool', pool];
  return {
    ...app(kind, 40, '-vitest'),
    label: `Vitest 5, ${pool}`,
    command,
    mustPrint: '400 passed',
    warmUps: 0,
    target,
  };
}

export function applications(rounds) {
  const bun = {
    ...app('server', 40, '-bun', 'bun:test'),
    ...RUNNERS.bun,
    label: 'bun test --isolate',
    mustPrint: '400 pass',
  };
  const server = app('server', 40);
  const peers = [{ ...bun, target: 0.8 }, withoutIsolation(bun), vitest('server', 'vmThreads', 0.35)];
  compare('Server, 40 files', [server, ...peers], rounds);
  compare('UI, 40 files', [app('ui', 40), vitest('ui', 'vmThreads', 0.45)], rounds);
  const before = () => rmSync(join(server.cwd, 'node_modules'), { recursive: true, force: true });
  const cold = { ...server, label: 'tmock, cache deleted', before, warmUps: 0 };
  compare('Server, 40 files, cold cache', [cold, vitest('server', 'vmThreads', 1)], rounds);
}

export function applicationsByDefault(rounds) {
  for (const kind of ['server', 'ui'])
    compare(`${kind}, 40 files, beside Vitest's defaults`, [app(kind, 40), vitest(kind, 'forks')], rounds);
}
