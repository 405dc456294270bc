// Mocha and node:test leave modules and flags to Node.
import assert from 'node:assert/strict';
import { test } from 'tmock';
import { runProject } from '../support/project.ts';

const manifest = (script) => JSON.stringify({ type: 'module', scripts: { test: script } });
const headerFor = (script) => (script.includes('--test') ? `import { it } from 'node:test';` : '');

test.each([
  ['node --test', 'failed'],
  ['mocha', 'failed'],
  ['tsx --test', 'passed'],
  ['node --import tsx --test', 'passed'],
  ['mocha --require tsx', 'passed'],
  ['tsx node_modules/mocha/bin/mocha.js', 'passed'],
])('Under "%s", an import of less than a whole name has %s', async (script, verdict) => {
  const { verdicts, messages } = await runProject({
    'package.json': manifest(script),
    'lib/index.js': '',
    'test/a.js': `${headerFor(script)}
      it('Whole', () => import('../lib/index.js?again'));
      it('File', () => import('../lib/index'));
      it('Folder', () => import('../lib'));`,
  });
  assert.deepEqual(verdicts, { 'a.Whole': 'passed', 'a.File': verdict, 'a.Folder': verdict });
  if (verdict === 'passed') return;
  assert.match(
    messages['a.File'],
    /Cannot find module '..\/lib\/index'.*\nNode wants the whole name.*'..\/lib\/index.js'/,
  );
  assert.match(messages['a.Folder'], /Cannot import the folder '..\/lib'/);
});

test.each(['node --no-addons --title=shop --test', 'mocha --no-addons --title=shop'])(
  '"%s" gives its flags to the workers',
  async (script) => {
    const { verdicts, stderr } = await runProject({
      'package.json': manifest(script),
      'test/a.js': `${headerFor(script)} import assert from 'node:assert';
        it('Has', () => assert.deepEqual([process.title, process.execArgv.includes('--no-addons')], ['shop', true]));`,
    });
    assert.deepEqual(verdicts, { 'a.Has': 'passed' }, stderr);
  },
);

test('A flag that Node lacks too is refused', async () => {
  const { code, stderr } = await runProject({ 'package.json': manifest('mocha --no-such-thing'), 'test/a.js': '' });
  assert.match(stderr, /--no-such-thing in the "test" script is not supported/);
  assert.equal(code, 2);
});
