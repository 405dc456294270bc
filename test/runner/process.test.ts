import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { describe, skip, test } from 'tmock';
import { Project, runProject } from '../support/project.ts';

const DIRECTIVE = '// @tmock isolate=process\n';
const IMPORTS = `import { afterAll, expectEq, expectExit, exitedWithCode, recordProperty, skip, test } from 'tmock';\n`;

const MOVES = `${IMPORTS}
  test('ChangesFolder', (t) => {
    const [before, folder] = [process.cwd(), t.tmpDir()];
    process.chdir(folder);
    expectEq(process.cwd(), folder);
    process.chdir(before);
  });
  test('ChangesZone', () => {
    process.env.TZ = 'Asia/Kathmandu';
    expectEq(new Date(1e12).getMinutes(), 31);
  });`;

/** Declares what it uses of Node-API itself, so that it needs no headers. */
const ADDON = `
  #include <signal.h>
  #include <stdio.h>
  int napi_create_function(void *, const char *, size_t, void *(*)(void *, void *), void *, void **);
  int napi_set_named_property(void *, void *, const char *, void *);
  int napi_create_int32(void *, int, void **);
  static void *answer(void *env, void *info) { void *value; napi_create_int32(env, 42, &value); return value; }
  static void *crash(void *env, void *info) { fputs("last words\\n", stderr); raise(SIGSEGV); return 0; }
  void *napi_register_module_v1(void *env, void *exports) {
    void *function;
    napi_create_function(env, 0, 0, answer, 0, &function); napi_set_named_property(env, exports, "answer", function);
    napi_create_function(env, 0, 0, crash, 0, &function); napi_set_named_property(env, exports, "crash", function);
    return exports;
  }`;

describe('ProcessIsolation', () => {
  test('AllowsWhatAThreadRefuses', async () => {
    const { verdicts, messages } = await runProject(
      { 'a.test.ts': DIRECTIVE + MOVES, 'b.test.ts': MOVES, 'c.test.ts': `// @tmock isolate=proces\n${MOVES}` },
      ['--workers', '1'],
      { TZ: 'UTC' },
    );
    assert.deepEqual([verdicts['a.ChangesFolder'], verdicts['a.ChangesZone']], ['passed', 'passed']);
    for (const name of ['b.ChangesFolder', 'b.ChangesZone'])
      assert.match(messages[name], /worker thread\.\nRun with --pool processes, or make "\/\/ @tmock isolate=process"/);
    assert.match(messages['c.test.ts'], /"@tmock isolate=proces" is not understood/);
  });

  test('StillFindsSourcesAndChildrenAfterChdir', async () => {
    const { events, verdicts } = await runProject(
      {
        'late.ts': 'export const late: number = 1;',
        'sub/empty': '',
        'a.test.ts': `${DIRECTIVE}${IMPORTS}
        test('Moves', async () => {
          process.chdir('sub');
          await expectExit(() => process.exit(4), exitedWithCode(4));
          expectEq((await import('./late.ts')).late, 1);
        });
        test('Fails', () => expectEq(1, 2));`,
      },
      ['--timeout', '0'],
    );
    assert.equal(verdicts['a.Moves'], 'passed');
    const [{ location, codeFrame }] = events.findLast(({ type }) => type === 'testEnd').failures;
    assert.deepEqual([location.file, location.line, codeFrame.firstLine], ['a.test.ts', 9, 7]);
  });

  test('GivesTheSameEventsAsAThread', async () => {
    const project = new Project({
      'a.test.ts': `${IMPORTS}
        console.log('loading');
        afterAll(() => { throw new Error('in a hook'); });
        test('Prints', () => { console.log('é out'); console.error('err'); recordProperty('k', 1); });
        test('Fails', { retries: 1 }, () => expectEq([1], [2]));
        test('Skips', () => skip('why'));
        test('Exits', () => process.exit(0));
        test('Stalls', { timeout: 0 }, () => new Promise(() => {}));`,
    });
    const steady = async (isolate: string) => {
      const { events } = await project.run(['--isolate', isolate, '--seed', '1']);
      return events.map(({ at, duration, startedAt, command, ...rest }) => rest);
    };
    assert.deepEqual(await steady('process'), await steady('thread'));
  });

  test.skipIf(process.platform !== 'linux')('LoadsAnAddonWhoseCrashCostsOneTest', async () => {
    const project = new Project({
      'addon.c': ADDON,
      'a.test.ts': `${IMPORTS}import { createRequire } from 'node:module';
        const addon = createRequire(import.meta.url)('./addon.node');
        test('Before', () => expectEq(addon.answer(), 42));
        test('Crashes', () => addon.crash());
        test('After', () => expectEq(addon.answer(), 42));`,
    });
    const built = spawnSync('cc', ['-shared', '-fPIC', '-o', 'addon.node', 'addon.c'], { cwd: project.dir });
    if (built.error) skip('there is no C compiler');
    assert.equal(built.status, 0, String(built.stderr));
    const { verdicts, messages, stdout } = await project.run(['--pool', 'processes']);
    assert.deepEqual(verdicts, { 'a.Before': 'passed', 'a.Crashes': 'failed', 'a.After': 'passed' });
    assert.match(messages['a.Crashes'], /was killed by SIGSEGV/);
    assert.match(stdout, /last words/);
  });
});
