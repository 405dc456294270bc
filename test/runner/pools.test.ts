import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { serialize } from 'node:v8';
import fc from 'fast-check';
import { describe, test } from 'tmock';
import { guessPool } from '../../runner/dialects/guess-pool.ts';
import { inheritedFlags } from '../../runner/pool/node-flags.ts';
import { createFrameDecoder } from '../../runner/worker/process-channel.ts';
import { cleanEnv, finished, Project, runProject, tmockBin } from '../support/project.ts';

const NODE = "import assert from 'node:assert'; import fs from 'node:fs'; import os from 'node:os';\n";
const HEADER = `${NODE}import { execSync } from 'node:child_process'; import { test } from 'tmock';\n`;
const VITEST = `${NODE}import { test } from 'vitest'; import { isMainThread, threadId } from 'node:worker_threads';\n`;
const POSIX = process.platform !== 'win32';

const failedIn = (verdicts) => Object.keys(verdicts).filter((name) => verdicts[name] !== 'passed');

function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return !existsSync('/proc') || !/\) Z/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

describe.skipIf(!POSIX)('ProcessPool', () => {
  test('LetsAFileChangeTheProcessAndPutsItBack', async () => {
    const state = '[process.pid, process.cwd(), new Date(0).getHours(), os.homedir(), process.umask(), process.title]';
    const same = `${HEADER}test('Same', () => {
      assert.equal(JSON.stringify(${state}), fs.readFileSync('state', 'utf8'));
      assert.equal(process.listenerCount('SIGUSR2') + process.listenerCount('message'), 0);
    });`;
    const changes = `${HEADER}test('Changes', async (t) => {
      fs.writeFileSync('state', JSON.stringify(${state}));
      process.chdir(t.tmpDir());
      Object.assign(process.env, { TZ: 'Asia/Tokyo', HOME: '/pretend' });
      process.umask(0o777);
      process.title = 'other';
      assert.deepEqual(${state}.slice(2), [9, '/pretend', 0o777, 'other']);
      await new Promise((resolve) => { process.on('SIGUSR2', resolve); process.kill(process.pid, 'SIGUSR2'); });
    });`;
    const { verdicts, events } = await runProject(
      { 'a.test.js': changes, 'b.test.js': same, 'c.test.js': changes, 'd.test.js': same },
      ['--workers', '1'],
      { TMOCK_POOL: 'processes', TZ: undefined },
    );
    assert.deepEqual([Object.keys(verdicts).length, failedIn(verdicts)], [4, []]);
    assert.deepEqual(events[0].command.slice(-2), ['--pool', 'processes']);
  });

  test('LosesOneTestToACrashAndReplacesAWorkerThatCannotBePutBack', async () => {
    const faults = {
      abort: 'process.abort()',
      kill: "process.kill(process.pid, 'SIGKILL')",
      memory: 'for (const all = []; ; ) all.push(new Array(1e5).fill(0.5))',
      nice: 'os.setPriority(19)',
    };
    const files = Object.entries(faults).map(([name, fault]) => [
      `${name}.test.js`,
      `${HEADER}test('Faults', () => { ${fault} }); test('GoesOn', () => {});`,
    ]);
    const { verdicts, messages } = await runProject(
      {
        ...Object.fromEntries(files),
        'z.test.js': `${HEADER}test('IsFresh', () => assert.equal(os.getPriority(), os.getPriority(process.ppid)));`,
        'tmock.config.js': "export default { execArgv: ['--max-old-space-size=48'], workers: 1, timeout: 0 };",
      },
      [],
    );
    assert.equal(Object.keys(verdicts).length, 9);
    assert.deepEqual(failedIn(verdicts), ['abort.Faults', 'kill.Faults', 'memory.Faults']);
    assert.match(messages['memory.Faults'], /ran out of memory/);
  });

  test('TakesEachFileToTheWorkerOfItsProfileWithTheFlagsOfNode', async () => {
    const logs = (name) => `test('T', () => { gc(); fs.appendFileSync('log', JSON.stringify(
      ['${name}', process.pid, process.env.VITEST_POOL_ID]) + ','); });`;
    const project = new Project({
      'a.test.js': VITEST + logs('a'),
      'b.test.js': HEADER + logs('b'),
      'c.test.js': `${VITEST}Object.freeze(Math);${logs('c')}`,
      'd.test.js': VITEST + logs('d'),
    });
    const run = async (...args) => {
      project.write({ log: '' });
      const words = ['--expose-gc', tmockBin, 'run', '--workers', '1', ...args];
      const child = spawn(process.execPath, words, { cwd: project.dir, env: cleanEnv() });
      assert.equal((await finished(child)).code, 0);
      const rows = JSON.parse(`[${project.read('log').slice(0, -1)}]`);
      const pids = [...new Set([child.pid, ...rows.map(([, pid]) => pid)])];
      return rows.map(([name, pid, id]) => `${name} in ${pids.indexOf(pid)} as ${id}`);
    };
    assert.deepEqual(await run(), ['a in 1 as 1', 'b in 0 as null', 'c in 1 as 1', 'd in 2 as 1']);
    assert.deepEqual(await run('--pool=threads'), ['a in 0 as 1', 'b in 0 as null', 'c in 0 as 1', 'd in 0 as 1']);
  });

  test('GivesEachProjectItsPoolAndFlagsAndWhatTheConfigurationHasSet', async () => {
    const checks = (wanted) => `${VITEST}test('T', () => assert.deepEqual(
      [threadId > 0, typeof gc, new Date(0).getHours()], ${JSON.stringify(wanted)}));`;
    const { verdicts } = await runProject({
      'package.json': '{ "type": "module", "devDependencies": { "vitest": "3" } }',
      'vitest.config.js': `process.env.TZ = 'Asia/Tokyo'; export default { test: { projects: [
        { test: { include: ['a.test.js'], poolOptions: { forks: { execArgv: ['--expose-gc'] } } } },
        { test: { include: ['b.test.js'], pool: 'threads' } },
        { test: { include: ['c.test.js'] } } ] } };`,
      'a.test.js': checks([false, 'function', 9]),
      'b.test.js': checks([true, 'undefined', 9]),
      'c.test.js': checks([false, 'undefined', 9]),
    });
    assert.deepEqual(verdicts, { 'a.T': 'passed', 'b.T': 'passed', 'c.T': 'passed' });
  });

  test.each(['SIGKILL', 'SIGINT'])('LeavesNoProcessAfter%s', async (signal) => {
    const project = new Project({
      'a.test.js': `${HEADER}import { spawn } from 'node:child_process'; test('Spins', () => {
        fs.writeFileSync('new', JSON.stringify([process.pid, spawn('sleep', ['100']).pid]));
        fs.renameSync('new', 'pids');
        for (;;);
      });`,
    });
    const runner = project.start(['run', '--pool', 'processes', '--timeout', '0']);
    while (!existsSync(project.path('pids'))) await sleep(20);
    const pids = JSON.parse(project.read('pids'));
    assert.deepEqual(pids.map(isRunning), [true, true]);
    runner.kill(signal);
    await finished(runner);
    while (pids.some(isRunning)) await sleep(20);
  });
});

describe.skipIf(!POSIX)('ThreadPool', () => {
  test('NamesTheFlagForWhatAThreadCannotDo', async () => {
    const refused = {
      Chdir: "try { process.chdir('/'); } catch {}",
      SetsZone: "process.env.TZ = 'Europe/Paris'",
      DefinesZone: `Object.defineProperty(process.env, 'TZ',
        { value: 'Europe/Rome', writable: true, enumerable: true, configurable: true })`,
      DeletesZone: 'delete process.env.TZ',
      Umask: 'process.umask(0o713)',
      Setuid: 'process.setuid(1)',
      SignalsItself: "process.kill(process.pid, 'SIGUSR2')",
      // Each new listener waits for the main thread, which has heard the signal by the last.
      IsSignalled: `process.on('SIGUSR2', () => {}); execSync('kill -USR2 ' + process.pid);
        for (const signal of ['SIGALRM', 'SIGQUIT', 'SIGHUP']) await new Promise((r) => { process.on(signal, r); setTimeout(r, 20); })`,
    };
    const allowed = {
      Home: "process.env.HOME = '/pretend'; process.env.TMPDIR = '/t'; assert.equal(os.homedir() + os.tmpdir(), '/pretend/t')",
      Title: "process.title = 'other'; assert.equal(process.title, 'other')",
      SameUmask: 'process.umask(process.umask())',
      EmitsSignal: "await new Promise((r) => { process.once('SIGHUP', r); process.emit('SIGHUP'); })",
      ReplacesEnv: "process.env = { ...process.env, TZ: 'Europe/Oslo' }",
    };
    const tests = Object.entries({ ...refused, ...allowed }).map(
      ([name, body]) => `test('${name}', async () => { ${body} });`,
    );
    const { verdicts, messages, stdout } = await runProject({ 'a.test.js': HEADER + tests.join('\n') }, [], {
      TZ: 'Pacific/Chatham',
    });
    assert.deepEqual(
      failedIn(verdicts),
      Object.keys(refused).map((name) => `a.${name}`),
    );
    for (const message of Object.values(messages)) assert.match(message, /--pool processes/);
    assert.match(stdout, /TZ is 'Europe\/Oslo' in an object that replaces process.env/);
  });

  test('RefusesFlagsForNode', async () => {
    const { messages } = await runProject({
      'a.test.js': `${HEADER}test('T', () => {});`,
      'tmock.config.js': "export default { execArgv: ['--expose-gc'], pool: 'threads' };",
    });
    assert.match(messages['a.test.js'], /cannot be given Node's flags \(--expose-gc\)\.\nRun with --pool processes/);
  });
});

describe('Workers', () => {
  test('InheritNodesFlagsButNotThoseForTheRunnerAlone', () => {
    const given = ['--inspect-port', '1', '-r', './a.js', '--inspect=2', '--watch', '--expose-gc', '-C', 'dev'];
    assert.deepEqual(inheritedFlags(given), ['-r', './a.js', '--expose-gc', '-C', 'dev']);
  });

  test('AreGuessedFromFlagsAndTheManifest', () => {
    const project = new Project({ 'package.json': '{ "devDependencies": { "jest": "30" } }' });
    const guess = (args, env = {}) => guessPool(args, env, project.dir);
    assert.deepEqual(
      [guess([]), guess(['--pool=threads']), guess([], { TMOCK_POOL: 'threads' })],
      ['processes', 'threads', 'threads'],
    );
    project.write({ 'tmock.config.ts': '' });
    assert.deepEqual([guess([]), guess(['--isolate', 'process'])], ['threads', 'processes']);
    project.write({ 'tmock.config.ts': "export default { dialect: 'mocha@11' };" });
    assert.equal(guess([]), 'processes');
  });

  test('ReadWholeValuesFromPiecesOfAnySize', () => {
    const property = fc.property(fc.array(fc.string()), fc.integer({ min: 1, max: 40 }), (values, size) => {
      const frames = values.map(serialize).flatMap((bytes) => [Buffer.from([0, 0, 0, bytes.length]), bytes]);
      const [all, read] = [Buffer.concat(frames), []];
      const decode = createFrameDecoder((value) => read.push(value));
      for (let start = 0; start < all.length; start += size) decode(all.subarray(start, start + size));
      assert.deepEqual(read, values);
    });
    fc.assert(property, { seed: 1 });
  });
});
