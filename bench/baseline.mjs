// This checkout against an earlier commit of tmock, which BENCH_BASELINE names.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app } from './apps.mjs';
import { compare, peakMegabytes } from './measure.mjs';
import { tmockBin, workload } from './peers.mjs';
import { zodSuite } from './suites/zod.mjs';

/** The last commit that loaded each package once a worker. */
const BASELINE = process.env.BENCH_BASELINE ?? '4ed84fe';
const root = fileURLToPath(new URL('..', import.meta.url));

function buildBaseline() {
  const folder = join(root, 'bench', '.work', `tmock-${BASELINE}`);
  const bin = join(folder, 'dist', 'tmock.cjs');
  if (existsSync(bin)) return bin;
  mkdirSync(folder, { recursive: true });
  const archive = execFileSync('git', ['archive', BASELINE], { cwd: root, maxBuffer: 2 ** 30 });
  execFileSync('tar', ['-x'], { cwd: folder, input: archive });
  execFileSync('npm', ['ci', '--no-audit', '--no-fund'], { cwd: folder, stdio: 'inherit' });
  return bin;
}

function zod(variant) {
  const { folder: cwd, commands } = zodSuite(variant);
  return { label: 'tmock', cwd, command: commands.tmock, mustPrint: /^26\d\d passed/m, warmUps: 2 };
}

/** Each build gets a copy of the project, because they would spoil each other's cache. */
export function againstBaseline(rounds) {
  const bin = buildBaseline();
  const pair = (title, target, make) => {
    const earlier = make('-baseline');
    const command = earlier.command.map((word) => (word === tmockBin ? bin : word));
    compare(title, [make(''), { ...earlier, label: `tmock ${BASELINE}`, command, target }], rounds);
  };
  pair('Plain, 200 files', 1.1, (variant) => workload('tmock', 200, 'tmock', variant));
  pair("zod's suite", 1.1, zod);
  pair('Server, 40 files', 1, (variant) => app('server', 40, variant));
  pair('UI, 40 files', 1, (variant) => app('ui', 40, variant));
}

/** Each has a copy of the project, so that neither warms the other's cache. */
export function costOfCoverage(rounds) {
  const [measured, plain] = [app('server', 40, '-coverage'), app('server', 40)];
  const command = [...measured.command, '--coverage'];
  const contenders = [
    { ...measured, label: 'tmock --coverage', command, mustPrint: /All files +\| +[1-9].*\n400 passed, 0 failed/s },
    { ...plain, target: 1.4 },
  ];
  compare('Server, 40 files, with coverage', contenders, rounds);
}

export function memoryOfApp() {
  const [more, less] = [peakMegabytes(app('server', 400)), peakMegabytes(app('server', 40))];
  console.log('\nServer, 400 files against 40');
  console.log(
    `  peak memory: ${more.toFixed(0)} MB against ${less.toFixed(0)}, ratio ${(more / less).toFixed(2)} (target 1.5)`,
  );
}
