import assert from 'node:assert/strict';
import fc from 'fast-check';
import { describe, test } from 'tmock';
import { styleFor } from '../../reporters/text/style.ts';
import { differencesBetween } from '../../runner/features/compare/differences.ts';
import { formatComparison } from '../../runner/features/compare/report.ts';
import { assertGolden } from '../support/golden.ts';
import { Project } from '../support/project.ts';

const verdict = (name, status = 'passed', more = {}): any => ({ file: 'a.js', name, status, ...more });

describe('Comparing verdicts', () => {
  test('finds no difference only if both have the same ones, as often', () => {
    const any = fc.record({
      file: fc.constantFrom('a.js', 'b.js'),
      project: fc.constantFrom('x', 'y'),
      name: fc.constantFrom('a', 'b'),
      status: fc.constantFrom('passed', 'failed', 'skipped'),
    });
    const sorted = (list) => JSON.stringify(list.map((one) => JSON.stringify(one)).sort());
    const property = fc.property(
      fc.array(any),
      fc.array(any, { maxLength: 2 }),
      fc.array(any, { maxLength: 2 }),
      (both, theirs, ours) => {
        const differences = differencesBetween([...both, ...theirs], [...ours, ...both.toReversed()]);
        assert.equal(differences.length === 0, sorted(theirs) === sorted(ours));
      },
    );
    fc.assert(property, { seed: 13, numRuns: 500 });
  });

  test('allows for how runners name tests and count failed hooks', () => {
    const theirs = [
      verdict('Cart adds 1.5'),
      verdict('alone'),
      verdict('nowhere', 'failed', { file: '' }),
      verdict(undefined, 'failed'),
    ];
    const ours = [
      verdict('Cart.adds 1.5', 'passed', { project: 'x' }),
      verdict('a.alone', 'passed', { shortName: 'alone' }),
      verdict('nowhere', 'failed'),
    ];
    assert.deepEqual(differencesBetween(theirs, ours), []);
  });

  test('allows for a time or a random id in a name, and for no other number', () => {
    const differ = (theirs, ours, status = 'passed') =>
      differencesBetween([verdict(theirs)], [verdict(ours, status)]).length > 0;
    assert.equal(differ('casts 2030-01-02T03:04:05.678Z', 'casts.2030-01-02T03:04:06.001Z'), false);
    assert.equal(differ('at 1893553445678 is 0.12345678901234', 'at 1893553446001 is 0.9876543210987'), false);
    assert.equal(differ(`user ${crypto.randomUUID()}`, `user ${crypto.randomUUID()}`), false);
    assert.equal(differ('at 1893553445678', 'at 1893553446001', 'failed'), true);
    assert.equal(differ('row 1', 'row 2'), true);
  });

  test('says what differs', () => {
    const side = (title, duration, verdicts) => ({ title, duration, verdicts, passed: false, output: '' });
    const theirs = side('Jest 30.1.0', 4200, [
      verdict('Cart adds'),
      verdict('Cart pays'),
      verdict('Io reads', 'passed', { file: 'b.js' }),
    ]);
    const ours = side('tmock', 310, [
      verdict('Cart.adds'),
      verdict('Cart.pays', 'failed', { message: 'Expected 1, got 2' }),
      verdict('Cart.waits', 'skipped'),
      verdict(undefined, 'failed', { file: 'b.js', message: "Cannot find module './io'" }),
    ]);
    const report = (a, b) => formatComparison(a, b, differencesBetween(a.verdicts, b.verdicts), styleFor(false));
    const same = { ...theirs, title: 'tmock' };
    assertGolden(
      'dialects/compare.txt',
      [report(theirs, ours), report(theirs, same), report(theirs, { ...same, passed: true })].join('\n'),
    );
  });
});

describe('tmock compare', () => {
  // It tells the reporter what REPORT says, as Mocha would, and notes how it was started.
  const STAND_IN = `const { writeFileSync } = require('fs');
    const args = process.argv.slice(2);
    writeFileSync('started.json', JSON.stringify({ args, who: process.env.WHO }));
    console.log('last words');
    const { passes, exit = 0, lingers } = JSON.parse(process.env.REPORT);
    if (passes) {
      const runner = Object.assign(new (require('events'))(), { suite: { eachTest() {} } });
      require(args.findLast((word) => word.startsWith('--reporter=')).slice('--reporter='.length))(runner);
      for (const title of passes) runner.emit('pass', { type: 'test', file: 'spec/a.js', fullTitle: () => title });
      runner.emit('end');
    }
    if (lingers) setInterval(() => {}, 1000);
    else process.exit(exit);`;
  const INSTALLED = {
    'node_modules/mocha/package.json': '{ "name": "mocha", "version": "11.0.0", "bin": { "mocha": "main.js" } }',
    'node_modules/mocha/main.js': STAND_IN,
  };

  test('says "same" only if the other runner ran the same tests', async () => {
    const project = new Project({
      'package.json': '{ "scripts": { "test": "WHO=script mocha --timeout 9000 spec" } }',
      'spec/a.js': `describe('Cart', () => { it('adds', () => {}); }); it('stands alone', () => {});`,
    });
    const check = async (report, code, text, args: string[] = []) => {
      const result = await project.tmock(['compare', ...args], { REPORT: JSON.stringify(report) });
      const output = result.stdout + result.stderr;
      assert.match(output, text);
      assert.deepEqual([result.code, output.includes('The same tests')], [code, code === 0]);
    };
    const passes = ['Cart adds', 'stands alone'];
    await check({}, 2, /Mocha is not installed/);
    project.write(INSTALLED);
    await check({}, 2, /--filter would reach only tmock/, ['--filter', 'Cart.*']);
    await check({}, 2, /ended without giving its results.*last words/s);
    await check({ passes: [] }, 2, /Mocha 11.0.0 ran no test/);
    await check({ passes: [...passes, 'lost'] }, 1, /Only under Mocha 11.0.0 \(1\)\n {2}spec\/a.js\n {4}lost: passed/);
    await check({ passes, exit: 3 }, 1, /the run fails under Mocha 11.0.0 and passes under tmock/);
    await check({ passes }, 0, /Mocha 11.0.0 {2}2 tests in .*\ntmock +2 tests in /, ['spec/a.js']);
    const { args, who } = JSON.parse(project.read('started.json'));
    assert.deepEqual([args.slice(0, 3), who], [['spec/a.js', '--timeout', '9000'], 'script']);

    // A failure outside the tests may show only in the other runner's exit code.
    project.write({ 'spec/a.js': `${project.read('spec/a.js')} after(() => { throw new Error('late'); });` });
    await check({ passes }, 1, /Only under tmock \(1\)/);
    await check({ passes, exit: 1 }, 0, /Mocha 11.0.0 {2}2 tests in .* and 1 failure outside tests/);
  });

  test('ends a runner that has given its results and never exits', async () => {
    const project = new Project({
      ...INSTALLED,
      'package.json': '{ "scripts": { "test": "mocha spec" } }',
      'spec/a.js': `it('listens', () => {});`,
    });
    const REPORT = JSON.stringify({ passes: ['listens'], lingers: true });
    const { code, stdout } = await project.tmock(['compare'], { REPORT });
    assert.match(
      stdout,
      /Mocha 11.0.0 gave its results, but had not exited 10 s later, and was ended.*The same tests/s,
    );
    assert.equal(code, 0);
  });
});
