import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, test } from 'tmock';
import { until } from '../fixtures/support.ts';
import { cleanEnv, finished, Project, tmockBin } from '../support/project.ts';
import { Debugger } from './debugger.ts';

/** The types make the compiled lines differ from these. */
const FAILING = `import { expectEq, test } from 'tmock';
import { half } from './half.ts';
interface Unused {
  field: number;
}
test('Fails', { timeout: 1 }, () => {
  const answer: number = half(82);
  expectEq(answer, 42);
});
test('Throws', () => {
  throw new Error('thrown');
});`;

const HALF = `type Whole = number;

export function half(whole: Whole): number {
  debugger;
  return whole / 2;
}`;

/** Starts a run, and gives a function that attaches to each address that it prints in turn. */
function debug(project: Project, args: string[]) {
  const run = project.start(['run', '--reporter', 'brief', ...args]);
  const ended = finished(run);
  let printed = '';
  let attached = 0;
  run.stderr.on('data', (text) => {
    printed += text;
  });
  const url = () => [...printed.matchAll(/Debugger listening on (\S+)\n/g)][attached]?.[1];
  const attach = async () => {
    await until(() => url() || run.exitCode !== null);
    const address = url() ?? printed;
    attached++;
    return Debugger.attach(address);
  };
  return { ended, attach };
}

describe('Debugging', () => {
  test.each(['thread', 'process'])('StopsAtTheTypeScriptLine with --isolate %s', async (isolate) => {
    const project = new Project({ 'a.test.ts': FAILING, 'half.ts': HALF });
    const { ended, attach } = debug(project, ['--inspect-brk=0', '--break-on-failure', '--isolate', isolate]);
    const session = await attach();
    const places = (frames) => frames.flatMap(({ place }) => place ?? []);

    assert.equal((await session.paused())[0].place, 'a.test.ts:1:1');
    session.resume();
    assert.deepEqual(places(await session.paused()), ['half.ts:4:3', 'a.test.ts:7:26']);
    await sleep(20);
    session.resume();

    const frames = await session.paused();
    assert.deepEqual([frames[0].place, ...places(frames)], Array(3).fill('a.test.ts:8:3'));
    const { callFrameId } = frames.findLast(({ place }) => place)!;
    const { result } = await session.call('Debugger.evaluateOnCallFrame', { callFrameId, expression: 'answer' });
    assert.equal(result.value, 41);
    session.resume();
    assert.equal((await session.paused())[0].place, 'a.test.ts:11:9');
    session.resume();

    const { code, stdout } = await ended;
    assert.equal(code, 1);
    assert.match(stdout, /a\.test\.ts:8:3[\s\S]*0 passed, 2 failed/);
    assert.doesNotMatch(stdout, /timed out|Debugger/);
  });

  test('KeepsOneConnectionUntilAFileHasSpentItsWorker', async () => {
    const stopping = `const { test } = require('tmock');\ntest('Stops', () => {\n  debugger;\n});`;
    const files = {
      'a.test.cjs': stopping,
      'b.test.cjs': `// @tmock isolate=process\n${stopping}`,
      'c.test.cjs': stopping,
    };
    const { ended, attach } = debug(new Project(files), ['--inspect-brk', '--inspect-port', '127.0.0.1:0']);
    for (const places of [
      ['a.test.cjs:1:1', 'a.test.cjs:3:3', 'b.test.cjs:4:3'],
      ['c.test.cjs:1:1', 'c.test.cjs:3:3'],
    ]) {
      const session = await attach();
      for (const place of places) {
        assert.equal((await session.paused())[0].place, place);
        session.resume();
      }
    }
    assert.equal((await ended).code, 0);
  });

  test.skipIf(process.platform === 'win32')('EndsOnCtrlCWhileItWaits', async () => {
    const run = new Project({ 'a.test.ts': FAILING }).start(['--inspect-brk=0']);
    const ended = finished(run);
    await once(run.stderr, 'data');
    run.kill('SIGINT');
    assert.equal((await ended).code, 130);
  });

  test('SaysSoIfThePortIsTaken', async ({ onCleanup }) => {
    const server = createServer().listen(0, '127.0.0.1');
    onCleanup(() => server.close());
    await once(server, 'listening');
    const { port } = server.address() as { port: number };
    const { messages } = await new Project({ 'a.test.ts': FAILING }).run([`--inspect-brk=${port}`]);
    assert.match(messages['a.test.ts'], /could not listen on 127\.0\.0\.1:\d+\. Choose another port/);
  });

  test('TurnsTimeOutsOffUnderNodesOwnFlag', async () => {
    const project = new Project({
      'a.test.ts': `import { test } from 'tmock';
        test('Waits', { timeout: 1 }, () => new Promise((resolve) => setTimeout(resolve, 50)));`,
    });
    const run = spawn(process.execPath, ['--inspect=127.0.0.1:0', tmockBin], { cwd: project.dir, env: cleanEnv() });
    const { code, stdout } = await finished(run);
    assert.equal(code, 0, stdout);
  });

  test('BreakOnFailureAloneOnlyFails', async () => {
    const { code, verdicts } = await new Project({ 'a.test.ts': FAILING, 'half.ts': HALF }).run(['--break-on-failure']);
    assert.deepEqual([code, verdicts], [1, { 'a.Fails': 'failed', 'a.Throws': 'failed' }]);
  });
});
