// Few tools declare what they read, so the service watches them do it.
import childProcess from 'node:child_process';
import crypto from 'node:crypto';
import fs from 'node:fs';
import { Session } from 'node:inspector';
import { syncBuiltinESMExports } from 'node:module';
import net from 'node:net';
import { isAbsolute, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import workerThreads from 'node:worker_threads';
import { distDir } from '../../system/install.ts';
import { statOf } from '../../system/real-fs.ts';
import { isTypeLibrary } from '../input-log.ts';
import { type Input, type InputKind, stateOf } from '../inputs.ts';
import { callers, isBundledConfiguration, isInPackage } from './callers.ts';

const READS: Record<string, InputKind> = {
  ...{ readFile: 'content', open: 'content', createReadStream: 'content', readdir: 'listing', opendir: 'listing' },
  ...{ exists: 'presence', access: 'presence', stat: 'presence', lstat: 'presence' },
};
/** Beside the packages, tools keep files that they write anew at each start. */
const TOOLS_OWN = /[\\/]node_modules[\\/]\.\w+[\\/](?!.*node_modules)/;
/** esbuild's output follows from what it is sent. With the other, Vite lists the network drives of Windows. */
const PURE_PROGRAM = /[\\/]esbuild(\.exe)?$|^net use$/;
/** These look through the variables only for those that switch on their own logs or colours. */
const LOGGER = /[\\/]node_modules[\\/](debug|obug|supports-color|picocolors|chalk)[\\/]/;

/** Has `listener` hear of each call of a function, or of each `new`. */
function listenTo(owner: object, name: string, listener: (...args: unknown[]) => void): void {
  const original = Reflect.get(owner, name);
  if (typeof original !== 'function') return;
  const heard: typeof original = new Proxy(original, {
    apply(target, self, args) {
      listener(...args);
      return Reflect.apply(target, self, args);
    },
    construct(target, args, newTarget) {
      listener(...args);
      return Reflect.construct(target, args, newTarget === heard ? target : newTarget);
    },
  });
  Reflect.set(owner, name, heard);
}

/** Notes all that the code in this process reads: modules, files, folders and variables. */
export class Tracer {
  /** Something has been used whose effect cannot be known. */
  isUntraceable = false;
  checksTypes = false;
  /** The module that is being asked about. Its record holds its text, so a tool that reads it again learns nothing. */
  subject: string | undefined;
  readonly #root = process.cwd();
  readonly #variables = { ...process.env };
  readonly #trusted: string[] = [];
  readonly #seen = new Set<string>();
  readonly #news: Input[] = [];

  constructor() {
    this.#traceFiles();
    this.#traceModules();
    this.#traceVariables();
    this.#traceTheRest();
    syncBuiltinESMExports();
  }

  /** What has been noted since the last call. */
  take(): Input[] {
    return this.#news.splice(0);
  }

  trust(folder: string): void {
    this.#trusted.push(folder + sep);
  }

  noteFile(path: string): void {
    this.checksTypes ||= isTypeLibrary(path);
    const kind = isInPackage(path, this.#root) && !TOOLS_OWN.test(path) ? 'installed' : 'content';
    if (path !== this.subject && !isBundledConfiguration(path)) this.note(kind, path);
  }

  noteVariables(prefix: string): void {
    this.note('names', prefix);
    for (const name in this.#variables) if (name.startsWith(prefix)) this.note('variable', name);
  }

  note(kind: InputKind, name: string): void {
    if (this.#seen.size < this.#seen.add(`${kind} ${name}`).size)
      this.#news.push([kind, name, stateOf(kind, name, this.#variables)]);
  }

  #isCalledByProject(): boolean {
    const [caller] = callers();
    return caller !== undefined && !isInPackage(caller, this.#root);
  }

  #traceFiles(): void {
    const onRead = (method: string, kind: InputKind, given: unknown, options: unknown): void => {
      if (typeof given !== 'string' && !(given instanceof URL) && !Buffer.isBuffer(given)) return;
      const path = given instanceof URL ? fileURLToPath(given) : resolve(String(given));
      const isWritten = method === 'open' && typeof options === 'string' && !options.startsWith('r');
      // Libraries look there to tell the platform.
      if (isWritten || isBundledConfiguration(path) || /^\/(proc|sys|dev)\//.test(path)) return;
      if (kind === 'content') this.noteFile(path);
      else if (kind === 'listing') this.#noteFolder(path, (options as { recursive?: boolean } | undefined)?.recursive);
      else this.note(method.endsWith('stat') && this.#isCalledByProject() ? 'stamp' : kind, path);
    };
    for (const [method, kind] of Object.entries(READS)) {
      const listener = (path: unknown, options: unknown): void => onRead(method, kind, path, options);
      listenTo(fs, method, listener);
      listenTo(fs, `${method}Sync`, listener);
      listenTo(fs.promises, method, listener);
    }
  }

  #noteFolder(path: string, isRecursive = false): void {
    this.note('listing', path);
    if (!isRecursive || !statOf(path)?.isDirectory()) return;
    for (const entry of fs.readdirSync(path, { withFileTypes: true }))
      if (entry.isDirectory()) this.#noteFolder(resolve(path, entry.name), true);
  }

  /** Node reads ES modules past `fs`. The debugger hears of every script, on every version. */
  #traceModules(): void {
    const session = new Session();
    session.connect();
    session.on('Debugger.scriptParsed', ({ params: { url } }) => {
      const path = url.startsWith('file:') ? fileURLToPath(url) : url;
      if (!isAbsolute(path) || path.startsWith(distDir + sep)) return;
      // Code that a tool runs may bear on any module.
      if (path === this.subject) this.subject = undefined;
      this.noteFile(path);
    });
    session.post('Debugger.enable');
    session.post('Debugger.setSkipAllPauses', { skip: true });
  }

  #traceVariables(): void {
    const note = (kind: InputKind, name: string | symbol): void => {
      if (typeof name === 'symbol' || this.#seen.has(`${kind} ${name}`)) return;
      const files = callers();
      const isTrusted = (path: string): boolean => this.#trusted.some((folder) => path.startsWith(folder));
      // Each child process gets a copy of them all, and `#traceTheRest` sees to those.
      const isCopy = /[\\/]node_modules[\\/]esbuild[\\/]/.test(files[0] ?? '');
      if (!isCopy && !LOGGER.test(files[0] ?? '') && !files.every(isTrusted)) this.note(kind, name);
    };
    process.env = new Proxy(process.env, {
      get(target, name) {
        note('variable', name);
        return Reflect.get(target, name);
      },
      has(target, name) {
        note('variable', name);
        return Reflect.has(target, name);
      },
      ownKeys(target) {
        note('names', '');
        return Reflect.ownKeys(target);
      },
      set: (target, name, value) => Reflect.set(target, name, value),
    });
  }

  #traceTheRest(): void {
    const giveUp = (): void => {
      this.isUntraceable = true;
    };
    for (const name of ['spawn', 'spawnSync', 'exec', 'execSync', 'execFile', 'execFileSync', 'fork'])
      listenTo(childProcess, name, (program) => PURE_PROGRAM.test(String(program)) || giveUp());
    listenTo(workerThreads, 'Worker', () => /[\\/]esbuild[\\/]/.test(callers()[0] ?? '') || giveUp());
    listenTo(net.Socket.prototype, 'connect', giveUp);
    for (const owner of [fs, fs.promises]) for (const name of ['glob', 'globSync']) listenTo(owner, name, giveUp);

    // Packages time themselves and name their temporary files all the time. In the project's own code it is data.
    const ifOwn = (): void => {
      if (!this.isUntraceable && this.#isCalledByProject()) giveUp();
    };
    listenTo(Date, 'now', ifOwn);
    listenTo(globalThis, 'Date', (...args) => args.length > 0 || ifOwn());
    listenTo(Math, 'random', ifOwn);
    for (const name of ['randomUUID', 'randomBytes', 'randomInt']) listenTo(crypto, name, ifOwn);
  }
}
