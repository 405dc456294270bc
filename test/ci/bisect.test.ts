import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { assertGolden } from '../support/golden.ts';
import { Project } from '../support/project.ts';
import { assertReproduces, conclusionOf, FAILS, passing, runPrinted, suite } from './support.ts';

const STATE = 'let state = 0;';
describe('Bisect', () => {
  test('ChangesNoSnapshot', async () => {
    const stored = 'exports[`shows 1`] = `"5 EUR"`;\n';
    const project = new Project({
      '__snapshots__/a.test.js.snap': stored,
      'a.test.js': `import { expect, test } from 'tmock/compat'; test('shows', () => expect('6 EUR').toMatchSnapshot());`,
    });
    const refused = await project.tmock(['bisect', 'a.shows', '-u']);
    assert.deepEqual([refused.code, /has no --update/.test(refused.stderr)], [2, true]);
    await project.tmock(['bisect', 'a.shows'], { TMOCK_UPDATE: '1' });
    assert.equal(project.read('__snapshots__/a.test.js.snap'), stored);
  });

  test('FindsTwoTestsThatAreOnlyHarmfulTogether', async () => {
    const tests = { "it's a-b: *": 'state++;', ...passing(5), Second: 'state++;', Victim: `if (state === 2) ${FAILS}` };
    const project = new Project({ 'a.test.js': suite('A', tests, STATE) });
    const result = await project.tmock(['bisect', 'A.Victim', '--seed', '5', '--retries', '1']);
    assert.equal(result.code, 0);
    assertGolden('runner/bisect.txt', result.stdout.replace(/node \S+tmock\.cjs/, 'tmock'));
    await assertReproduces(project, result, '2 passed, 1 failed');
  });

  test('SaysWhenATestNeedsAnother', async () => {
    const project = new Project({
      'a.test.js': suite('A', { ...passing(2), Fills: 'state++;', Needs: 'assertEq(state, 1);' }, STATE),
    });
    const result = await project.tmock(['bisect', 'A.Needs']);
    assert.equal(conclusionOf(result), 'A.Needs fails alone, and passes only after:\n  A.Fills\n');
    await assertReproduces(project, result, '0 passed, 1 failed');
    assert.equal((await runPrinted(project, result.stdout, 'See it pass')).code, 0);
  });

  for (const [name, body, conclusion] of [
    ['IsSkipped', 'skip();', /^A\.T is skipped/],
    ['IsFlakyByItsSeed', `if (t.seed % 5 === 0) ${FAILS}`, /^A\.T is flaky by itself/],
  ] as const)
    test(`BlamesNobodyForATestThat${name}`, async () => {
      const result = await new Project({ 'a.test.js': suite('A', { Innocent: '', T: body }) }).tmock(['bisect', 'A.T']);
      assert.equal(result.code, 1);
      assert.match(conclusionOf(result) ?? result.stdout, conclusion);
      assert.doesNotMatch(result.stdout, /A\.Innocent/);
    });

  test('DoubtsPollutionThatStrikesEveryOtherTime', async () => {
    const victim = `if (state) { fs.appendFileSync('n', '.'); if (fs.statSync('n').size % 2 === 0) ${FAILS} }`;
    const project = new Project({ 'a.test.js': suite('A', { Polluter: 'state++;', Victim: victim }, STATE) });
    const result = await project.tmock(['bisect', 'A.Victim']);
    assert.deepEqual([result.code, conclusionOf(result)], [1, 'A.Victim sometimes fails after:\n  A.Polluter\n']);
    assert.match((await runPrinted(project, result.stdout, 'Reproduce', '--workers 1')).stdout, /failed 10 of 20/);
  });

  test('RunsInsideTheEnvironmentsOnce', async () => {
    const project = new Project({
      'tmock.config.json': '{ "environments": ["./server.js"] }',
      'server.js': `import { appendFileSync as log } from 'node:fs';
        export default { setUp() { log('log', 'up '); return { port: 1 }; }, tearDown: () => log('log', 'down') };`,
      'a.test.js': suite('A', { Polluter: 'port++;', Victim: 'assertEq(port, 1);' }, 'let { port } = provided();'),
    });
    assert.equal(conclusionOf(await project.tmock(['bisect', 'A.Victim'])), 'A.Victim fails after:\n  A.Polluter\n');
    assert.equal(project.read('log'), 'up down');
    project.write({ 'server.js': `export default { setUp() { ${FAILS} } };` });
    const { code, stdout, stderr } = await project.tmock(['bisect', 'A.Victim']);
    assert.deepEqual([code, stdout], [1, '']);
    assert.match(stderr, /Error: no/);
  });

  test('WantsTheNameOfOneTest', async () => {
    const project = new Project({ 'a.test.js': suite('A', { Adds: '' }), 'b.test.js': suite('A', { Adds: '' }) });
    const [missing, twice, none] = [
      await project.tmock(['bisect', 'A.Ads']),
      await project.tmock(['bisect', 'A.Adds']),
      await project.tmock(['bisect']),
    ];
    assert.deepEqual([missing.code, twice.code, none.code], [1, 2, 2]);
    assert.match(missing.stderr, /Did you mean "A\.Adds"/);
    assert.match(twice.stderr, /\n {2}b\.test\.js::A\.Adds\n/);
  });
});
