// The runners that tmock is measured against. They are installed on demand, and are not dependencies.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeWorkload } from './workload.mjs';

export const tmockBin = fileURLToPath(new URL('../dist/tmock.cjs', import.meta.url));
export const peersDir = fileURLToPath(new URL('.work/peers', import.meta.url));

const VERSIONS = { mocha: '12', tsx: '4', vitest: '4.1', jest: '30', '@swc/core': '1', '@swc/jest': '0.2', bun: '1.5' };
const WORKERS = '2';
const installed = (path) => join(peersDir, 'node_modules', path);

/** Installs the packages, unless the folder has just these already. */
export function installInto(folder, dependencies, fields = {}) {
  const manifest = JSON.stringify({ private: true, dependencies, ...fields });
  const stamp = join(folder, 'installed.json');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === manifest) return;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), manifest);
  execFileSync('npm', ['install', '--no-audit', '--no-fund'], {
    cwd: folder,
    stdio: 'inherit',
    shell: process.platform === 'win32',
  });
  writeFileSync(stamp, manifest);
}

export function installPeers() {
  installInto(peersDir, VERSIONS);
}

/** Each runner's command, and how its output says that `count` tests have passed. */
export const RUNNERS = {
  tmock: {
    command: [process.execPath, tmockBin, 'run', '--workers', WORKERS],
    passed: (count) => `${count} passed, 0 failed`,
    // The second run adds V8's code to the cache.
    warmUps: 2,
  },
  bun: { command: [installed('.bin/bun'), 'test', '--isolate'], passed: (count) => `${count} pass` },
  mocha: {
    command: [process.execPath, '--import', 'tsx', installed('mocha/bin/mocha.js'), 'test/*.test.ts'],
    passed: (count) => `${count} passing`,
  },
  vitest: {
    command: [process.execPath, installed('vitest/vitest.mjs'), 'run', '--maxWorkers', WORKERS],
    // It keeps no compiled code between runs.
    warmUps: 0,
    passed: (count) => `${count} passed`,
  },
  jest: {
    command: [process.execPath, installed('jest/bin/jest.js'), '--maxWorkers', WORKERS],
    passed: (count) => `${count} passed`,
  },
};

/** Writes the workload in a dialect, and gives what `compare` needs to run it. */
export function workload(dialect, files, label = dialect, variant = '') {
  const cwd = join(peersDir, `${dialect}-${files}${variant}`);
  rmSync(cwd, { recursive: true, force: true });
  const tests = writeWorkload(cwd, dialect, files);
  // Vitest would otherwise look for a configuration in the folders above.
  if (dialect === 'vitest') writeFileSync(join(cwd, 'vitest.config.mjs'), 'export default {};');
  const { command, passed, warmUps } = RUNNERS[dialect.replace('-assert', '')];
  return { label, cwd, command, mustPrint: passed(tests), warmUps };
}

/** Bun's default, in which all files share one set of modules. */
export function withoutIsolation(bun) {
  return { ...bun, label: 'bun test (not isolated)', command: bun.command.filter((word) => word !== '--isolate') };
}
