import assert from 'node:assert/strict';
import { existsSync, rmSync } from 'node:fs';
import { describe, test } from 'tmock';
import { assertGolden } from '../support/golden.ts';
import { Project } from '../support/project.ts';
import { parseLcov, shop } from './shop.ts';

const LONG = { timeout: 60_000 };
const config = (coverage) => ({ 'tmock.config.json': JSON.stringify({ coverage, workers: 1 }) });

describe('Coverage settings', () => {
  test('wait for the flag, and choose the files', LONG, async () => {
    const project = new Project({
      ...shop(),
      ...config({ include: ['src'], exclude: ['**/*.cjs'], all: false, reporter: 'lcov', reportsDirectory: 'out' }),
    });
    assert.equal((await project.tmock([])).code, 0);
    assert.ok(!existsSync(project.path('out')));
    assert.doesNotMatch((await project.tmock(['--coverage'])).stdout, /All files/);
    assert.deepEqual(Object.keys(parseLcov(project.read('out/lcov.info'))), [
      'src/cart.ts',
      'src/plain.js',
      'src/price.ts',
    ]);
    assert.ok(existsSync(project.path('out/lcov-report/index.html')));
  });

  test('fail the run on a missed threshold, and leave stdout to its reporter', LONG, async () => {
    const thresholds = {
      lines: 99,
      functions: -1,
      branches: 1,
      'src/p*': { lines: 80, perFile: true },
      'lib/**': { 100: true },
    };
    const project = new Project({ ...shop(), ...config({ enabled: true, thresholds }) });
    const { code, stdout, messages } = await project.run();
    assert.equal(code, 1);
    assert.match(stdout, /\n4 passed, 1 failed\n$/);
    assertGolden('coverage-thresholds.txt', messages['tmock.Coverage']);

    const parsed = await project.tmock(['--reporter=json']);
    assert.equal(JSON.parse(parsed.stdout).failures, 1);
    assert.match(parsed.stderr, /All files/);
    assert.equal((await project.tmock(['--no-coverage'])).code, 0);

    project.write(config({ enabled: true, thresholds: { 'src/plain.js': { lines: 66, statements: -1 } } }));
    assert.equal((await project.tmock([])).code, 0);
  });

  test('are checked', LONG, async () => {
    const project = new Project({ ...shop(), file: '' });
    const faults = [];
    for (const coverage of [
      'yes',
      { treshold: {} },
      { thresholds: { line: 80 } },
      { thresholds: { lines: 101 } },
      { reporter: ['htm'] },
      { reportsDirectory: 'file' },
    ]) {
      project.write(config(coverage));
      const { code, stdout, stderr } = await project.tmock(['--coverage']);
      assert.deepEqual([code, stdout], [2, '']);
      faults.push(stderr.replace(project.dir, '').replaceAll('\\', '/'));
    }
    assertGolden('coverage-settings.txt', faults.join(''));
  });
});

describe('The reports folder', () => {
  test('loses stale reports and nothing else', LONG, async () => {
    const project = new Project({ ...shop(), ...config({ reportsDirectory: '.' }), 'notes.html': 'mine' });
    await project.tmock(['--coverage']);
    assert.ok(existsSync(project.path('never.ts.html')));
    rmSync(project.path('src/never.ts'));
    project.write({ ...config({ reportsDirectory: '.', exclude: ['**/*.cjs'] }), 'legacy.cjs.html': 'edited' });
    assert.equal((await project.tmock(['--coverage'])).code, 0);
    assert.ok(!existsSync(project.path('never.ts.html')));
    assert.deepEqual([project.read('notes.html'), project.read('legacy.cjs.html')], ['mine', 'edited']);
    assert.equal(Object.keys(parseLcov(project.read('lcov.info'))).length, 3);
  });

  test("keeps a page of the user's that has a report's name", LONG, async () => {
    const project = new Project({ ...shop(), 'coverage/index.html': 'mine' });
    const { code, stdout, stderr } = await project.tmock(['--coverage']);
    assert.equal(code, 2);
    assert.match(stderr, /would overwrite .*index\.html/);
    assert.match(stdout, /4 passed, 0 failed\n$/);
    assert.equal(project.read('coverage/index.html'), 'mine');
  });

  test('shows names and source as text', LONG, async () => {
    const project = new Project({ ...shop(), 'src/a&amp;b.ts': 'export const a = "<b>";' });
    await project.tmock(['--coverage', 'plain.test.ts']);
    const page = project.read('coverage/a&amp;b.ts.html');
    assert.match(page, /<h1>.* a&amp;amp;b\.ts<\/h1>/);
    assert.match(page, /&lt;b&gt;/);
  });
});
