import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { currentTest } from 'tmock';

export const repoRoot = fileURLToPath(new URL('../..', import.meta.url));
export const tmockBin = join(repoRoot, 'dist', 'tmock.cjs');

/** A statement that holds its thread as an endless loop does, but leaves the processor to other tests. */
export const BLOCK = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);';

/** What the machine that runs this suite has set must not steer the runs under test. */
const STEERING =
  /^(CI$|GITHUB_|GTEST_|TEST_|TESTBRIDGE_|XML_OUTPUT_FILE$|TMOCK_|(NO|FORCE)_COLOR$|NODE_EXTRA_CA_CERTS$)/;

/** Each worker is costly to start, so a run has one unless it says otherwise. These variables restore the default. */
export const DEFAULT_WORKERS = { TMOCK_WORKERS: undefined };

export function cleanEnv(extra = {}) {
  const kept = Object.entries(process.env).filter(([key]) => !STEERING.test(key));
  return { ...Object.fromEntries(kept), TMOCK_WORKERS: '1', ...extra };
}

/** Resolves when the child has ended, with its exit code and all that it printed. */
export function finished(child): Promise<{ code: number | null; stdout: string; stderr: string }> {
  const printed = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream]?.setEncoding('utf8').on('data', (text) => {
      printed[stream] += text;
    });
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code) => resolve({ code, ...printed }));
  });
}

/** The verdict of each entry by its full name, worked out from the events without the reporters' help. */
function verdictsOf(events) {
  const verdicts: Record<string, string> = {};
  const messages: Record<string, string> = {};
  for (const event of events) {
    if (event.type !== 'lateFailure' && (event.type !== 'testEnd' || event.willRetry)) continue;
    const name = event.test.fullName;
    if (verdicts[name] !== 'failed') verdicts[name] = event.status ?? 'failed';
    for (const { message } of event.failures ?? [event.failure]) messages[name] = `${messages[name] ?? ''}${message}\n`;
  }
  return { verdicts, messages };
}

/** A throw-away project in the running test's temporary folder. It is an ES package unless `files` says otherwise. */
export class Project {
  readonly dir = realpathSync(currentTest().tmpDir());
  #runs = 0;

  constructor(files: Record<string, string | Uint8Array> = {}) {
    this.write({ 'package.json': '{ "type": "module" }', ...files });
  }

  path(name: string) {
    return join(this.dir, name);
  }

  write(files: Record<string, string | Uint8Array>) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
  }

  read(name: string) {
    return readFileSync(this.path(name), 'utf8');
  }

  /** Starts the command line, and kills it at the end of the test if it still runs. */
  start(args: string[], env = {}) {
    const child = spawn(process.execPath, [tmockBin, ...args], { cwd: this.dir, env: cleanEnv(env) });
    currentTest().onCleanup(() => child.kill('SIGKILL'));
    return child;
  }

  /** Runs the command line with exactly these arguments. */
  tmock(args: string[], env = {}) {
    return finished(this.start(args, env));
  }

  /** Runs `tmock run`, and also gives its events, and each entry's verdict and failure messages by full name. */
  async run(args: string[] = [], env = {}) {
    const log = `.events-${this.#runs++}.ndjson`;
    const result = await this.tmock(['run', '--output', `ndjson:${log}`, ...args], env);
    const lines = existsSync(this.path(log)) ? this.read(log).trim().split('\n') : [];
    const events = lines.map((line) => JSON.parse(line));
    return { ...result, events, ...verdictsOf(events) };
  }
}

export function runProject(files: Record<string, string | Uint8Array>, args: string[] = [], env = {}) {
  return new Project(files).run(args, env);
}
