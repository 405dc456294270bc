import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { spellsOut } from '../../../runner/plan/filter.ts';
import { assertGolden } from '../../support/golden.ts';
import { BLOCK, Project } from '../../support/project.ts';
import { BEHAVIOUR } from './behaviour.ts';

const withScript = (test, files) => new Project({ 'package.json': JSON.stringify({ scripts: { test } }), ...files });
/** Node runs no files if it takes itself to be the child of a test. */
const OUTSIDE = { NODE_TEST_CONTEXT: undefined };

describe('NodeTest', () => {
  test('GivesTheVerdictsOfTheRunningNode', async () => {
    const { code, stdout } = await withScript('node --test', BEHAVIOUR).tmock(['compare'], OUTSIDE);
    assert.match(stdout, /^tmock +56 tests .* and 4 failures outside tests\nThe same tests, with the same verdicts/m);
    assert.equal(code, 0);
  });

  test('SaysWhatWentWrongAndRerunsASubtest', async () => {
    const project = withScript('node --test', BEHAVIOUR);
    const { messages } = await project.run(['--filter', '-*does not wait*:*not built']);
    assertGolden(
      'node-test/messages.txt',
      Object.entries(messages)
        .map(([name, text]) => `${name}\n${text}`)
        .join('\n'),
    );
    const { verdicts } = await project.run(['subtests.test.mjs', '--filter', 'parent.middle.fails']);
    assert.deepEqual(Object.keys(verdicts), [
      'parent.passes',
      'parent.middle.fails',
      'parent.middle',
      'parent.comes from the module',
      'subtests.parent',
    ]);
  });

  test('FollowsTheFlagsOfTheScriptAndSurvivesAHang', async () => {
    const { verdicts } = await withScript(
      'node --import ./setup.mjs --expose-gc --test --test-timeout=60000 --test-force-exit spec/*.mjs',
      {
        'setup.mjs': "import { before } from 'node:test'; before(() => { globalThis.isSetUp = true; });",
        'spec/a.mjs': `import test from 'node:test'; setInterval(() => {}, 1e6);
        test('Hangs', { timeout: 1 }, (t) => t.test('Inner', () => { ${BLOCK} })); test('GoesOn', (t) => { gc(); t.assert.ok(isSetUp); });`,
      },
    ).run();
    assert.deepEqual(verdicts, { 'a.Hangs': 'failed', 'Hangs.Inner': 'failed', 'a.GoesOn': 'passed' });
  });

  test('LosesNoFailureInAProjectOfAnotherKind', async () => {
    const { verdicts, messages } = await new Project({
      'tmock.config.js': 'export default { globals: true };',
      'direct.test.js': "import test from 'node:test'; test('Fails', () => { throw 1; });",
      'helper.js': "export { test as check } from 'node:test';",
      'hidden.test.js':
        "import { check } from './helper.js'; it('Own', () => {}); try { check('Lost', () => { throw 1; }); } catch {}",
      'builtin.test.js':
        "it('Own', () => {}); process.getBuiltinModule('node:test').it.skip;\nprocess.getBuiltinModule('node:test')('Lost');",
      'mixed.test.cjs': "require('node:test')('One', () => {}); require('tmock').test('Other', () => {});",
      'borrows.test.js': "import { mock } from 'node:test'; it('Mocks', () => mock.fn()());",
      'requires.test.cjs': "const { mock } = require('node:test'); it('Mocks', () => mock.fn()());",
    }).run();
    assert.deepEqual(verdicts, {
      ...{ 'direct.Fails': 'failed', 'hidden.test.js': 'failed', 'hidden.Own': 'passed', 'builtin.test.js': 'failed' },
      ...{ 'mixed.test.cjs': 'failed', 'borrows.Mocks': 'passed', 'requires.Mocks': 'passed' },
    });
    assertGolden('node-test/lost.txt', messages['hidden.test.js'] + messages['mixed.test.cjs']);
  });

  test('TakesAFilterToTheParentOfASubtest', () => {
    const patterns = ['a\\-b.c', 'x:a\\-b.*', 'a-b.c', 'x-y:a\\-b.c', '*.c', 'a\\-bc'];
    assert.deepEqual(
      patterns.map((pattern) => spellsOut(pattern, 'a-b.')),
      [true, true, true, false, false, false],
    );
  });
});
