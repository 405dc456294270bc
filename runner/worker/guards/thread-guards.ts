import os from 'node:os';
import threads from 'node:worker_threads';
import { currentScope } from '../../../src/scope/context.ts';
import { ignoringCase } from './caseless-variables.ts';
import { detachTitle } from './process-title.ts';
import { PROCESS_CURE, refuse, refuseExit } from './refusal.ts';

const WHOLE_PROCESS = ['chdir', 'setuid', 'seteuid', 'setgid', 'setegid', 'setgroups', 'initgroups'];
/** What one program sends another. The runner handles SIGINT and SIGTERM, and the system sends most others unasked. */
const SENT_SIGNALS = ['SIGHUP', 'SIGQUIT', 'SIGUSR1', 'SIGUSR2', 'SIGALRM'];
const NEEDS_MAIN_THREAD = /did not self-register|not context.aware|worker.thread/i;

/** Tells the main thread of a listener for `signal`, and what to report if that comes. */
export type SignalWatcher = (signal: NodeJS.Signals, problem: string) => void;

function unavailable(call: string): never {
  refuse(`${call} does not work in a worker thread.\n${PROCESS_CURE}`);
}

function guardProcessSettings(): void {
  for (const name of WHOLE_PROCESS)
    if (name in process) Reflect.set(process, name, () => unavailable(`process.${name}()`));
  const umask = process.umask.bind(process);
  process.umask = (mask?: string | number) => {
    const wanted = typeof mask === 'string' ? Number.parseInt(mask, 8) : mask;
    return wanted === undefined || wanted === umask() ? umask() : unavailable('process.umask(mask)');
  };
  detachTitle();
}

function guardSignals(watch: SignalWatcher): void {
  process.abort = () => refuseExit('process.abort()');
  const kill = process.kill.bind(process);
  process.kill = (pid, signal = 'SIGTERM') => {
    if (Number(pid) !== process.pid || signal === 0) return kill(pid, signal);
    return refuse(`process.kill(process.pid, '${signal}') would have signalled the whole run.\n${PROCESS_CURE}`);
  };
  // A listener alone is no fault: many libraries add one, and a test may call it with `process.emit`.
  process.on('newListener' as 'message', (event) => {
    if (typeof event !== 'string' || !Object.hasOwn(os.constants.signals, event)) return;
    const deaf = `a listener in a worker thread never hears a signal.\n${PROCESS_CURE}`;
    if (SENT_SIGNALS.includes(event)) watch(event as NodeJS.Signals, `${event} was sent to the run, but ${deaf}`);
    const scope = currentScope();
    scope?.on('verify', () => {
      const isUnexplained = scope.failures.length > 0 && !scope.failures.some((f) => f.message.includes(PROCESS_CURE));
      if (isUnexplained) scope.sink.notice('warning', `The code listens for ${event}, but ${deaf}`);
    });
  });
}

/** Node's own reads the variable of the process, and a thread has only a copy of that. */
function followHomeVariable(): void {
  const { env } = process;
  const { homedir } = os;
  const name = process.platform === 'win32' ? 'USERPROFILE' : 'HOME';
  const initial = env[name];
  const follow = (): string => (env[name] === initial ? homedir() : (env[name] ?? os.userInfo().homedir));
  os.homedir = Object.assign(follow, { [Symbol.toPrimitive]: follow });
}

/** The error stays one that a package can catch, since many fall back on JavaScript. */
function explainAddonErrors(): void {
  const dlopen = process.dlopen.bind(process);
  process.dlopen = (...args) => {
    try {
      dlopen(...args);
    } catch (error) {
      if (error instanceof Error && NEEDS_MAIN_THREAD.test(error.message))
        error.message += `\nThis addon does not load in a worker thread.\n${PROCESS_CURE}`;
      throw error;
    }
  };
}

/** Makes a thread act as a process where it can. What it cannot do gets a message that names the cure. */
export function guardThread(watch: SignalWatcher): void {
  if (process.platform === 'win32') process.env = ignoringCase(process.env);
  guardProcessSettings();
  guardSignals(watch);
  followHomeVariable();
  explainAddonErrors();
  // Code that starts itself as a worker asks these, and must get the answers of a main thread.
  Object.assign(threads, { isMainThread: true, parentPort: null, workerData: null });
}
