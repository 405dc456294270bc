import assert from 'node:assert/strict';
import fc from 'fast-check';
import { describe, test } from 'tmock';
import { REPORTER_NAMES, ReportError } from '../../reporters/index.ts';
import { assertGolden } from '../support/golden.ts';
import { Project } from '../support/project.ts';
import { awkwardText, ended, failure, info, report, runSaying, wholeRun } from './events.ts';
import { storedRun } from './stored-run.ts';

/** The lines that GitHub's runner would obey. */
const commandsIn = (log: string) => log.split(/[\r\n]/).filter((line) => /^[\s\x85]*::|##\[/.test(line));

describe('github reporter', () => {
  test('annotates from the root of the repository, and adds to the job summary', async () => {
    const project = new Project({ 'summary.md': 'From an earlier tool\n\n' });
    const env = { GITHUB_WORKSPACE: project.dir, GITHUB_STEP_SUMMARY: project.path('summary.md') };
    const log = await report('github', storedRun(), { env, cwd: project.path('packages/shop') });
    assertGolden('reports/github.txt', `${commandsIn(log).join('\n')}\n`);
    assertGolden('reports/github-summary.md', project.read('summary.md'));
    assert.ok(log.endsWith(await report('brief', storedRun())));
  });

  test('leaves the log to another reporter', async () => {
    const log = await report(['github', 'pretty'], storedRun());
    assert.equal(log.match(/ passed, \d+ failed/g)?.length, 1);
  });

  test('escapes the properties and the message', async () => {
    const location = { file: 'a,b.ts', line: 3, column: 5 };
    const events = wholeRun([ended(info('S.a: 5%'), 'failed', { failures: [failure('1%\nb: c', { location })] })]);
    assert.deepEqual(commandsIn(await report('github', events)), [
      '::error file=a%2Cb.ts,line=3,col=5,title=S.a%3A 5%25::1%25%0Ab: c',
    ]);
  });

  test("keeps within GitHub's limits", async () => {
    const project = new Project();
    const failures = [failure('é'.repeat(10_000))];
    const events = Array.from({ length: 80 }, (_, i) => ended(info(`S.T${i}`), 'failed', { failures }));
    const log = await report('github', wholeRun(events), { env: { GITHUB_STEP_SUMMARY: project.path('summary.md') } });
    assert.equal(commandsIn(log)[0]!.split('::')[2]!.length, 4096);
    assert.ok(Buffer.byteLength(project.read('summary.md')) < 2 ** 20);
    assert.match(project.read('summary.md'), /The log has \d+ more/);
  });

  test('names a job summary that cannot be written', async () => {
    const env = { GITHUB_STEP_SUMMARY: new Project().dir };
    await assert.rejects(
      report('github', storedRun(), { env }),
      (error) => error instanceof ReportError && /job summary.*folder/.test(error.message),
    );
  });

  test.each([...REPORTER_NAMES])("%s turns no user's text into a workflow command", async (name) => {
    const env = name === 'github' ? {} : { GITHUB_ACTIONS: 'true' };
    const property = fc.asyncProperty(awkwardText, fc.constantFrom('passed', 'failed'), async (text, status) => {
      const commands = commandsIn(await report(name, runSaying(text, status), { env }));
      assert.equal(commands.length, name === 'github' && status === 'failed' ? 1 : 0);
      for (const command of commands)
        assert.match(command, /^::error file=[^:,]*,line=1,col=1,title=[^:,]*::(?!.*##\[)/);
    });
    await fc.assert(property, { seed: 4, numRuns: 60, examples: [['\n ::error::x ##[error]', 'failed']] });
  });

  test('JSON means the same when it is made harmless', async () => {
    const events = runSaying('##[error]\n::error::');
    const log = await report('ndjson', events, { env: { GITHUB_ACTIONS: 'true' } });
    assert.equal(JSON.stringify(JSON.parse(`[${log.trim().replaceAll('\n', ',')}]`)), JSON.stringify(events));
  });
});
