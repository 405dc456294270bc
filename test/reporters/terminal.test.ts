// biome-ignore-all lint/suspicious/noControlCharactersInRegex: these tests look for control characters
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import fc from 'fast-check';
import { describe, test } from 'tmock';
import { formatList } from '../../reporters/list.ts';
import { StatusLine } from '../../reporters/pretty/status-line.ts';
import { rerunCommand, shellQuote } from '../../reporters/text/rerun.ts';
import { assertGolden } from '../support/golden.ts';
import {
  awkwardText,
  ended,
  failure,
  fakeTerminal,
  fileRun,
  fold,
  info,
  late,
  printed,
  report,
  runSaying,
  runStart,
  wholeRun,
} from './events.ts';
import { storedRun } from './stored-run.ts';

const a = info('S.A');
const b = info('S.B', { index: 1 });

describe('terminal reporters', () => {
  test.each(['pretty', 'brief', 'gtest'])('%s shows the stored run', async (name) => {
    assertGolden(`reports/${name}.txt`, await report(name, storedRun()));
  });

  test('--gtest_brief shows only failures, skips and totals', async () => {
    assertGolden('reports/gtest-brief.txt', await report('gtest', storedRun(), { brief: true, printTime: false }));
  });

  test.each(['pretty', 'gtest'])('%s shows a repeated test once', async (name) => {
    const events = Array.from({ length: 50 }, (_, iteration) => {
      const failures = iteration % 10 === 3 ? [failure(iteration > 30 ? 'too late' : 'too early')] : [];
      const verdict = ended(a, failures.length ? 'failed' : 'passed', { iteration, failures });
      const said = printed(a, `iteration ${iteration}\n`, { iteration });
      return fileRun(a.file, [said, verdict, ended(b, 'passed', { iteration })], { iteration });
    });
    assertGolden(
      `reports/${name}-repeat.txt`,
      await report(name, wholeRun(events.flat(), { repeat: 50, shuffle: true })),
    );
  });

  test('says what failure rate the passes rule out', async () => {
    const events = Array.from({ length: 100 }, (_, iteration) => ended(a, 'passed', { iteration }));
    const text = await report('brief', wholeRun(events, { repeat: 100 }));
    assert.match(
      text,
      /No failure in 100 runs rules out a failure rate above 3% \(95% confidence\)\.\n1 passed, 0 failed\n$/,
    );
  });

  test('colour changes nothing else', async () => {
    const colored = await report('pretty', storedRun(), { color: true });
    assert.ok(colored.includes('\x1b[31m'));
    assert.equal(stripVTControlCharacters(colored), await report('pretty', storedRun()));
  });

  test('keeps the lines of files that run at once apart', async () => {
    const [c, d] = ['T.C', 'T.D'].map((name) => info(name, { file: 'b.test.ts' }));
    const ends = [a, c, b, d].map((one) => ended(one, 'passed'));
    const text = await report('pretty', wholeRun(fileRun(a.file, fileRun('b.test.ts', ends))));
    assert.ok(text.startsWith('b.test.ts\n  ✓ T.C\n  ✓ T.D\na.test.ts\n  ✓ S.A\n  ✓ S.B\n'), text);
  });

  test('corrects a pass that is already printed', async () => {
    const events = wholeRun([...fileRun(a.file, [ended(a, 'passed')]), late(a, 'later')]);
    assert.match(await report('pretty', events), /✓ S\.A\n {2}✗ S\.A\n.*0 passed, 1 failed\n$/s);
    assert.match(await report('gtest', events), /OK \] S\.A.*later.*\[ {2}PASSED {2}\] 0 tests.* 1 FAILED TEST\n$/s);
  });

  test('the status line fits the window, and is erased before other text', () => {
    const terminal = fakeTerminal({ interactive: true, columns: 48 });
    const status = new StatusLine(fold([runStart({ files: 3 }), ended(a, 'passed')]), terminal);
    status.started(info('S.\n漢字漢字漢字漢字漢字'));
    status.draw();
    status.write('next\n');
    assert.equal(terminal.text, '\r\x1b[2K[0/3 files] 1 ok, 0 failing, running S.\\n漢字漢\r\x1b[2Knext\n');
  });

  test.each(['pretty', 'brief', 'gtest', 'github'])('%s lets no control character through', async (name) => {
    const property = fc.asyncProperty(
      awkwardText,
      fc.constantFrom('passed', 'failed', 'skipped'),
      async (text, status) => {
        assert.doesNotMatch(
          await report(name, runSaying(text, status)),
          /[\0-\x08\x0b-\x1f\x7f-\x9f\u202e\ud800-\udfff]/u,
        );
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });
});

describe("CTest's skip marker", () => {
  const MARKER = '[  SKIPPED ]';
  const skipped = fileRun(b.file, [ended(b, 'skipped')]);

  test('is printed for a skipped test in a run that passes', async () => {
    for (const settings of [{}, { brief: true }, { color: true }])
      assert.ok((await report('gtest', wholeRun(skipped), settings)).includes(MARKER));
  });

  test('is not printed when anything fails, also later, or the run is interrupted', async () => {
    const hook = ended(info('S.(afterAll)', { kind: 'hook' }), 'failed');
    for (const events of [wholeRun([...skipped, hook]), wholeRun(skipped, {}, { stoppedBy: 'SIGTERM' })])
      assert.match(await report('gtest', events), /^(?!.*\[ {2}SKIPPED \]).*\[ {3}SKIP {3}\] S\.B/s);
  });

  test("never comes from a user's text", async () => {
    const property = fc.asyncProperty(awkwardText, fc.constantFrom('passed', 'failed'), async (text, status) => {
      assert.ok(!(await report('gtest', runSaying(text, status))).includes(MARKER));
    });
    await fc.assert(property, { seed: 2, numRuns: 100, examples: [['[  SKI\x1b[31mPPED ]', 'passed']] });
  });
});

describe('rerun command', () => {
  const commandFor = (entry, start = {}, iteration = 0) => {
    const results = fold(wholeRun([ended(entry, 'failed', { iteration })], start));
    return rerunCommand(results.resultOf(entry), results.start);
  };

  test('selects the test, with the filter grammar escaped', () => {
    assert.equal(commandFor(a), 'npx tmock run a.test.ts --filter S.A');
    const odd = info("-S.it's *:?\\\n", { file: '-my dir/a.ts' });
    assert.equal(commandFor(odd), String.raw`npx tmock run './-my dir/a.ts' --filter '\-S.it'\''s \*\:\?\\?'`);
  });

  test('replays the whole file when order or iteration may matter', () => {
    const start = { shuffle: true, repeat: 9, selection: ['--filter', 'S.*'] };
    assert.equal(commandFor(a, start, 3), "npx tmock run a.test.ts --filter 'S.*' --shuffle --seed 103 --iteration 3");
    assert.equal(commandFor(a, { repeat: 9 }), 'npx tmock run a.test.ts --seed 100');
    assert.equal(commandFor(a, { firstIteration: 3 }, 3), 'npx tmock run a.test.ts --seed 100 --iteration 3');
  });

  test('has no filter for an entry that is no test', () => {
    assert.equal(commandFor(info('S.(beforeAll)', { kind: 'hook' })), 'npx tmock run a.test.ts');
    assert.equal(commandFor(info('run.(empty)', { kind: 'run', file: '' })), undefined);
  });

  test.skipIf(process.platform === 'win32')('reaches a program through bash unchanged', () => {
    const passable = awkwardText.filter((word) => !word.includes('\0') && word.isWellFormed());
    const words = ['', '~', '=x', '{a,b}', ...fc.sample(passable, { seed: 3, numRuns: 300 })];
    const input = `printf '%s\\0' ${words.map((word) => shellQuote(word)).join(' ')}`;
    assert.deepEqual(execFileSync('bash', { input, encoding: 'utf8' }).split('\0').slice(0, -1), words);
  });

  test('is quoted for Windows there', () => {
    assert.equal(shellQuote('say "a b" \\', 'win32'), '"say ""a b"" \\\\"');
  });
});

describe('list', () => {
  const tests = [
    info('Stack/0.Pops', { typeParam: 'NumberStack', line: 3 }),
    info('Small/Prime.Holds/0', { valueParam: '{\n  n: 5 }', line: 9 }),
    info('Stack/0.fixes #12\nagain ', { typeParam: 'NumberStack', file: 'b.test.ts', line: 1 }),
    info('Small/Prime.Holds/1', { valueParam: 'x'.repeat(300), line: 9 }),
  ];

  test.each(['plain', 'gtest', 'json', 'xml'])('as %s', (style) => {
    assertGolden(`reports/list-${style}.txt`, formatList(tests, style));
  });
});
