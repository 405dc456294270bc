import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { assertGolden } from '../support/golden.ts';
import { BLOCK, Project, runProject } from '../support/project.ts';

const HEADER = "import { afterAll, afterEach, beforeAll, beforeEach, describe, test } from 'tmock';\n";

/** The body of a test that must fail, and what its failure must say. */
const ACCIDENTS: Record<string, [string, RegExp]> = {
  exit: ['() => process.exit(0)', /process\.exit\(0\) was called/],
  exitInTry: ['() => { try { process.exit(0); } catch {} }', /process\.exit\(0\) was called/],
  exitInTimer: ['() => new Promise(() => setTimeout(() => process.exit(0)))', /process\.exit\(0\) was called/],
  reallyExit: ['() => process.reallyExit(0)', /the worker exited with code 0/],
  throwsUndefined: ['() => { throw undefined; }', /not an Error was thrown: undefined/],
  rejectsNull: ['() => Promise.reject(null)', /not an Error was thrown: null/],
  hostileObject: [
    '() => { const o = { n: 1n, get stack() { throw 1; }, get message() { throw 2; } }; o.self = o; throw o; }',
    /n: 1n/,
  ],
  revokedProxy: ['() => { const { proxy, revoke } = Proxy.revocable({}, {}); revoke(); throw proxy; }', /not an Error/],
  overflow: ['() => { const f = () => f() + 1; f(); }', /Maximum call stack size exceeded/],
  neverSettles: ['{ timeout: 50 }, () => new Promise(() => {})', /timed out after 50 ms/],
  neverSettlesWithoutTimeout: ['{ timeout: 0 }, () => new Promise(() => {})', /can never settle/],
  blocksPastTimeout: [
    '{ timeout: 10 }, () => { for (const end = Date.now() + 40; Date.now() < end; ); }',
    /timed out after 10 ms/,
  ],
  spins: ["{ timeout: 50 }, () => { console.log('last words'); for (;;); }", /endless loop/],
  spinsInMicrotasks: ['{ timeout: 50 }, async () => { for (;;) await null; }', /endless loop/],
  floatingRejection: ["() => { Promise.reject(new Error('afloat')); }", /Unhandled rejection: Error: afloat/],
  lateTimer: ["() => { setTimeout(() => { throw new Error('late'); }, 30); }", /Uncaught exception: Error: late/],
  lateRejection: [
    "() => { (async () => { await new Promise((r) => setTimeout(r, 30)); throw 'later'; })(); }",
    /later/,
  ],
  lateInterval: ["() => { setInterval(() => { throw new Error('tick'); }, 30); }", /tick/],
  removesListeners: [
    "() => { process.removeAllListeners('unhandledRejection').removeAllListeners('uncaughtException'); Promise.reject(new Error('unheard')); }",
    /^The test did not finish/,
  ],
  nestedTest: ["() => { try { test('inner', () => {}); } catch {} }", /inside a running test/],
};

describe('NeverGreen', () => {
  for (const isolate of ['thread', 'process'])
    test(`FailsTheRightTestInA ${isolate}`, async () => {
      const files = Object.entries(ACCIDENTS).map(([name, [body]]) => [
        `${name}.test.js`,
        `${HEADER}test('Before', () => {});\ntest('Culprit', ${body});
         test('After', () => new Promise((resolve) => setTimeout(resolve, 50)));`,
      ]);
      const project = new Project(Object.fromEntries(files));
      const reports = ['--output', 'junit:r.xml', '--output', 'json:r.json'];
      const { code, stdout, verdicts, messages } = await project.run([
        '--isolate',
        isolate,
        '--timeout',
        '60000',
        '--workers',
        '3',
        ...reports,
      ]);

      for (const [name, [, message]] of Object.entries(ACCIDENTS)) {
        const three = ['Before', 'Culprit', 'After'].map((one) => verdicts[`${name}.${one}`]);
        assert.deepEqual(three, ['passed', 'failed', 'passed'], name);
        assert.match(messages[`${name}.Culprit`], message);
      }
      const count = files.length;
      assert.equal(code, 1);
      assert.ok(stdout.endsWith(`\n${2 * count} passed, ${count} failed\n`), stdout);
      assert.match(stdout, /last words/);
      assert.equal(project.read('r.xml').match(/<(failure|error)\b/g)?.length, count);
      assert.equal(JSON.parse(project.read('r.json')).failures, count);
    });

  test('FailsAFileThatDoesNotLoad', async () => {
    const { code, verdicts, messages } = await runProject(
      {
        'fine.test.ts': `${HEADER}test('Runs', { timeout: 0 }, () => {});`,
        'syntax.test.ts': 'const é = ;',
        'regex.test.ts': 'type Gone = 1;\n\nconst open = /(/;',
        'nests.test.ts': `${HEADER}const nest = () => describe('D', async () => nest(await null)); nest();`,
        'import.test.ts': "import './missing.js';",
        'export.test.ts': "import { nope } from 'node:fs'; nope();",
        'throws.test.ts': `${HEADER}test('Lost', () => {}); throw new Error('at the top');`,
        'exits.test.ts': 'process.exit(0);',
        'stalls.test.ts': 'await new Promise(() => {});',
        'hangs.test.ts': BLOCK,
        'empty.test.ts': '',
        'timer.test.ts': `${HEADER}test('Runs', { timeout: 0 }, () => {}); setTimeout(() => test('TooLate', () => {}), 200);`,
      },
      ['--timeout', '1500', '--workers', '2'],
    );
    const wanted = {
      syntax: /SyntaxError: Unexpected ";"/,
      regex: /^SyntaxError: Invalid regular expression: .* Unterminated group$/m,
      nests: /may nest 500 deep/,
      import: /Cannot find module '.\/missing.js'/,
      export: /does not provide an export named 'nope'/,
      throws: /at the top/,
      exits: /process\.exit\(0\)/,
      stalls: /can never settle/,
      hangs: /Loading the file timed out after 3000 ms/,
      empty: /declares no tests/,
      timer: /after its file had loaded/,
    };
    for (const [name, message] of Object.entries(wanted)) assert.match(messages[`${name}.test.ts`] ?? name, message);
    assert.deepEqual([code, verdicts['fine.Runs'], verdicts['throws.Lost']], [1, 'passed', undefined]);
  });

  test('FailsAHookAndGoesOn', async () => {
    const suite = (name: string, hook: string) => `describe('${name}', () => { ${hook}; test('T', () => {}); });`;
    const { verdicts } = await runProject({
      'hooks.test.js': `${HEADER}const boom = () => { throw new Error('boom'); }; const hang = () => { ${BLOCK} };
        ${suite('A', 'beforeAll(boom)')} ${suite('B', 'beforeEach(boom)')} ${suite('C', 'afterEach(boom)')}
        ${suite('D', 'afterAll(boom)')} ${suite('E', 'beforeAll(hang, 50)')} ${suite('F', 'afterAll(hang, 50)')}
        ${suite('G', '')} describe('H', async () => { test('T', () => {}); await null; boom(); });`,
    });
    assert.deepEqual(verdicts, {
      'hooks.test.js': 'failed',
      'A.(beforeAll)': 'failed',
      'A.T': 'skipped',
      'B.T': 'failed',
      'C.T': 'failed',
      'D.T': 'passed',
      'D.(afterAll)': 'failed',
      'E.(beforeAll)': 'failed',
      'E.T': 'skipped',
      'F.T': 'passed',
      'F.(afterAll)': 'failed',
      'G.T': 'passed',
      'H.T': 'skipped',
    });
  });

  test('FailsWhatCannotBeTakenUpAgain', async () => {
    const { verdicts, messages } = await runProject({
      'once.test.js': `${HEADER}import fs from 'node:fs';
        fs.writeFileSync('loaded', '', { flag: 'wx' });
        test('Dies', () => process.reallyExit(0));
        test('Stranded', () => {});`,
    });
    assert.deepEqual(verdicts, { 'once.Dies': 'failed', 'once.Stranded': 'failed' });
    assert.match(messages['once.Stranded'], /did not run/);
  });

  test('ExitsWith1For256Failures', async () => {
    const { code, stdout } = await runProject({
      'many.test.js': `${HEADER}for (let i = 0; i < 256; i++) test('T' + i, () => { throw new Error('no'); });`,
    });
    assert.deepEqual([code, stdout.trimEnd().split('\n').at(-1)], [1, '0 passed, 256 failed']);
  });

  test('IsNotHeldUpByWhatATestLeavesRunning', async () => {
    const { code } = await runProject({
      'left.test.js': `${HEADER}import net from 'node:net';
        test('Leaves', () => { setInterval(() => {}, 5); setTimeout(() => {}, 1e9); net.createServer().listen(0, '127.0.0.1'); });
        test('WaitsForAnUnreferencedTimer', { timeout: 0 }, () => new Promise((r) => setTimeout(r, 30).unref()));`,
      'unref.test.js': `${HEADER}test('Waits', { timeout: 0 }, () => new Promise((r) => setTimeout(r, 30).unref()));`,
    });
    assert.equal(code, 0);
  });

  test('SaysWhatHappenedAndWhere', async () => {
    const { stdout } = await runProject(
      {
        'lib.ts':
          'enum Size { Small }\n\nexport function parse(text: string): Size {\n  throw new TypeError(`bad size: ${text}`, { cause: 404 });\n}\n',
        'a.test.ts': `import assert from 'node:assert/strict';
import { beforeAll, describe, test } from 'tmock';
import { parse } from './lib.js';

interface Erased { only: 'a type' }

test('Diffs', () => {
  console.log('printed first');
  assert.deepEqual({ a: 1, b: [1, 2] }, { a: 1, b: [1, 3] });
});
test('IsFalsy', () => assert.ok(1 > 2));
test('Throws', () => parse('huge'));
test('TimesOut', { timeout: 20 }, () => new Promise(() => {}));
test('Spins', { timeout: 20 }, () => { for (;;); });
test('Exits', () => process.exit(0));
test('Floats', () => void Promise.reject(new Error('afloat')));
test('Nests', () => test('Inner', () => {}));
describe('Db', () => {
  beforeAll(() => parse('none'));
  test('Queries', () => {});
});
`,
        'b.test.ts': "import { test } from 'tmock';\nimport { gone } from './lib.js';\n\ntest('Uses', () => gone);\n",
      },
      ['--reporter', 'brief', '--workers', '1', '--timeout', '60000'],
    );
    assertGolden('runner/accidents.txt', stdout.replace(/node \S*tmock\.cjs/g, 'tmock').replace(/ in [\d.]+ m?s/, ''));
  });
});
