// npm run bench [-- SCENARIO…]. Each ratio is the first row's time over that row's, in the same run.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { applications, applicationsByDefault } from './apps.mjs';
import { againstBaseline, costOfCoverage, memoryOfApp } from './baseline.mjs';
import { exploring } from './explore.mjs';
import { compare, peakMegabytes } from './measure.mjs';
import { mockCalls } from './mock-calls.mjs';
import { installPeers, RUNNERS, withoutIsolation, workload } from './peers.mjs';
import { zodSuite } from './suites/zod.mjs';
import { vueProject } from './vue.mjs';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 11);
const SLOW_ROUNDS = 1;
const REPEATS = 1000;

const withFlags = (contender, ...flags) => ({ ...contender, command: [...contender.command, ...flags] });

const SCENARIOS = {
  warm() {
    const tmock = workload('tmock', 200);
    const bun = workload('bun', 200, 'bun test --isolate');
    const others = [
      workload('tmock-assert', 200, 'tmock with node:assert'),
      { ...bun, target: 1.5 },
      withoutIsolation(bun),
      { ...workload('mocha', 200, 'Mocha with tsx (not isolated)'), target: 0.7 },
    ];
    compare('200 files, 4,000 tests, warm cache', [tmock, ...others], ROUNDS);
    console.log(`  tmock's peak memory: ${peakMegabytes(tmock).toFixed(0)} MB (target 250)`);
  },

  slow() {
    const vitest = workload('vitest', 200, 'Vitest');
    const vmThreads = { ...withFlags(vitest, '--pool', 'vmThreads'), label: 'Vitest, vmThreads' };
    const peers = [workload('jest', 200, 'Jest with swc'), vitest, vmThreads];
    compare('The same beside Jest and Vitest', [workload('tmock', 200), ...peers], SLOW_ROUNDS);
  },

  cold() {
    const tmock = workload('tmock', 200, 'tmock, cache deleted');
    const before = () => rmSync(join(tmock.cwd, 'node_modules'), { recursive: true, force: true });
    const mocha = { ...workload('mocha', 200, 'Mocha with tsx, its cache warm'), target: 1 };
    const uncached = { ...mocha, label: 'Mocha with tsx, no cache', variables: { TSX_DISABLE_CACHE: '1' } };
    compare('200 files, cold cache', [{ ...tmock, before }, uncached, mocha], ROUNDS);
  },

  one() {
    const node = { label: 'node -e 0', command: [process.execPath, '-e', '0'], mustPrint: '', target: 3 };
    compare('One file', [workload('tmock', 1), node], 3 * ROUNDS);
  },

  scale() {
    const [large, small] = [workload('tmock', 2000, '2,000 files'), workload('tmock', 200, '200 files')];
    compare('2,000 files against 200', [large, { ...small, target: 11 }], Math.ceil(ROUNDS / 2));
    const [more, less] = [peakMegabytes(large), peakMegabytes(small)];
    console.log(
      `  peak memory: ${more.toFixed(0)} MB against ${less.toFixed(0)}, ratio ${(more / less).toFixed(2)} (target 2)`,
    );
  },

  repeat() {
    const vitest = workload('vitest', 1, 'Vitest, repeats (no reload)');
    // Vitest has no flag for this. Its `repeats` counts the runs after the first.
    const file = join(vitest.cwd, 'test', 'cart0.test.ts');
    writeFileSync(file, readFileSync(file, 'utf8').replace("describe('Cart0', ", `$&{ repeats: ${REPEATS - 1} }, `));
    const bun = withFlags(workload('bun', 1, 'bun test --rerun-each'), '--rerun-each', String(REPEATS));
    const tmock = withFlags(workload('tmock', 1), '--repeat', String(REPEATS));
    const peers = [
      { ...vitest, target: 1 },
      { ...bun, mustPrint: RUNNERS.bun.passed(20 * REPEATS) },
    ];
    compare(`One file, ${REPEATS} times`, [tmock, ...peers], Math.ceil(ROUNDS / 2));
  },

  zod() {
    const { folder: cwd, commands } = zodSuite();
    const tmock = { label: 'tmock', cwd, command: commands.tmock, mustPrint: /^26\d\d passed/m, warmUps: 2 };
    const vitest = {
      label: 'Vitest',
      cwd,
      command: commands.vitest,
      mustPrint: /\b26\d\d passed/,
      warmUps: 0,
      target: 0.25,
    };
    compare("zod's suite, 196 files, two workers", [tmock, vitest], SLOW_ROUNDS);
  },

  apps: () => applications(Math.ceil(ROUNDS / 2)),

  defaults: () => applicationsByDefault(SLOW_ROUNDS),

  changed() {
    const all = workload('tmock', 2000, 'running all');
    // No test reaches this file, so the time is that of choosing, with tmock's own start.
    const choosing = { ...withFlags(all, '--related', 'README.md'), label: 'choosing', mustPrint: 'Left out: 2000' };
    compare('Choosing among 2,000 files', [choosing, { ...all, target: 0.1 }], Math.ceil(ROUNDS / 2));
  },

  baseline: () => againstBaseline(ROUNDS),

  coverage: () => costOfCoverage(ROUNDS),

  memory: memoryOfApp,

  explore: () => exploring(ROUNDS),
  vue: () => vueProject(SLOW_ROUNDS),

  mocks: () => mockCalls(ROUNDS),
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SCENARIOS);
const unknown = chosen.find((name) => !Object.hasOwn(SCENARIOS, name));
if (unknown) throw new Error(`There is no scenario "${unknown}". There are: ${Object.keys(SCENARIOS).join(', ')}.`);

installPeers();
console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
for (const name of chosen) await SCENARIOS[name]();
