import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { assertGolden } from '../support/golden.ts';
import { runProject } from '../support/project.ts';

describe('A newcomer', () => {
  test('is told where a missing global comes from, and to run tmock in each package of a monorepo', async () => {
    const scripts = { test: 'yarn test:all', 'test:all': 'yarn workspaces foreach -A run test' };
    const { messages, stderr } = await runProject({
      'package.json': JSON.stringify({ type: 'module', scripts }),
      'a.test.js': "describe('A', () => {});",
      'b.test.js': `import { test } from 'tmock';
        test('Expects', () => expect(1)); test('Renders', () => document.body); test('Slips', () => tset);`,
    });
    assertGolden('runner/first-steps.txt', stderr + Object.values(messages).sort().join(''));
  });

  test("under Plug'n'Play is told to start tmock through Yarn, which then finds the packages", async () => {
    const files = {
      '.pnp.cjs': `require('node:module').findPnpApi = () => ({
        resolveRequest: (name, _, { conditions }) => __dirname + '/store/' + name + (conditions.has('import') ? '.js' : '.cjs'),
      });`,
      'store/one.js': 'export default 1;',
      'a.test.js':
        "import { expectEq, test } from 'tmock'; import one from 'one'; test('Finds', () => expectEq(one, 1));",
    };
    assert.match(
      (await runProject(files)).messages['a.test.js'],
      /Run "yarn tmock", or set "nodeLinker: node-modules"/,
    );
    const { verdicts } = await runProject(files, [], { NODE_OPTIONS: '--require ./.pnp.cjs' });
    assert.deepEqual(verdicts, { 'a.Finds': 'passed' });
  });
});
