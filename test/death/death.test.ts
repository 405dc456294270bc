import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { describe, test } from 'tmock';
import { failuresOf, isAlive, projectFrom, until } from '../fixtures/support.ts';
import { assertGolden } from '../support/golden.ts';
import { finished, Project } from '../support/project.ts';

const hanging = (how: string) => `import { renameSync, writeFileSync } from 'node:fs';
  import { expectExit, exitedWithCode, test } from 'tmock';
  function hang() {
    console.error('stuck');
    writeFileSync('pid.part', String(process.pid));
    renameSync('pid.part', 'pid');
    ${how}
  }
  test('Hangs', () => expectExit(hang, exitedWithCode(0)));
  test('GoesOn', () => {});`;

describe('DeathTests', () => {
  test('PassWhenTheChildDies', async () => {
    const { code, stdout, verdicts } = await projectFrom('test/death/cases').run(['dies.ts', '--timeout', '0']);
    assert.equal(code, 0, stdout);
    assert.deepEqual(Object.keys(verdicts).slice(-3), [
      'Some/CodeDeathTest.Exits/0',
      'Some/CodeDeathTest.Exits/1',
      'dies.RunsAfterTheDeathTests',
    ]);
  });

  test('SayHowTheChildEnded', async () => {
    const { events } = await projectFrom('test/death/cases').run(['fails.ts', '--timeout', '0']);
    assertGolden('fixtures/death.txt', failuresOf(events));
  });

  test('KillAChildThatHangsAtTheTimeOut', async () => {
    // On a busy machine the child may need longer to come to its statement.
    for (let timeout = 1500; ; timeout *= 2) {
      const project = new Project({ 'a.test.js': hanging('return new Promise(() => {});') });
      const { verdicts, messages } = await project.run(['--timeout', String(timeout)]);
      assert.notEqual(verdicts['a.Hangs'], 'passed');
      if (!messages['a.Hangs']?.includes('stuck') && timeout < 20_000) continue;
      assert.match(
        messages['a.Hangs'],
        /hang did not die in time\n.*\n.*still running at the time-out.*\nIts stderr:\n {2}stuck/,
      );
      assert.equal(verdicts['a.GoesOn'], 'passed');
      await until(() => !isAlive(Number(project.read('pid'))));
      return;
    }
  });

  test.skipIf(process.platform === 'win32')('LeaveNoChildAfterCtrlC', async () => {
    const project = new Project({ 'a.test.js': hanging('for (;;);') });
    const run = project.start(['--timeout', '0']);
    const ended = finished(run);
    await until(() => existsSync(project.path('pid')));
    run.kill('SIGINT');
    assert.equal((await ended).code, 130);
    await until(() => !isAlive(Number(project.read('pid'))));
  });
});
