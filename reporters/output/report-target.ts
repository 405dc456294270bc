import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { causeOf, ReportError } from './report-error.ts';

const STANDARD_STREAMS: Record<string, number> = { '/dev/stdout': 1, '/dev/stderr': 2 };

/** A descriptor that this process already has. Opening its path anew would truncate a log, or fail on a socket. */
function inheritedDescriptor(path: string): number | undefined {
  const number = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1];
  return number ? Number(number) : STANDARD_STREAMS[path];
}

/** A rename must replace the file that a link points to, and not the link. That file need not exist. */
function followLinks(path: string): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return followLinks(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
}

/** Node's own recursive mkdir never returns under /proc, where a folder that exists refuses children with ENOENT. */
function makeFolder(folder: string): void {
  if (fs.existsSync(folder) || folder === dirname(folder)) return;
  makeFolder(dirname(folder));
  try {
    fs.mkdirSync(folder);
  } catch (error) {
    if (!fs.existsSync(folder)) throw error;
  }
}

function writeAll(descriptor: number, text: string | Uint8Array): void {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length; ) {
    try {
      written += fs.writeSync(descriptor, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EPIPE') return; // The reader has seen enough.
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

/** The place a report goes to. Making one proves that it can be written, and changes no file. */
export class ReportTarget {
  readonly #label: string;
  #path: string;
  #descriptor: number | undefined;
  /** False for a pipe or a device, which can only be written in place. */
  #replaceable = false;

  constructor(kind: string, path: string) {
    this.#label = `the ${kind} report to ${path}`;
    this.#path = path;
    this.#descriptor = inheritedDescriptor(path);
    this.#attempt(() => (this.#descriptor === undefined ? this.#probe() : fs.fstatSync(this.#descriptor)));
  }

  /** Writes the whole report. A reader sees the old file or the new one, never a part. */
  replace(text: string | Uint8Array): void {
    if (!this.#replaceable) {
      this.append(text);
      this.close();
      return;
    }
    this.#attempt(() => this.#withTemporaryFile(text, (temporary) => fs.renameSync(temporary, this.#path)));
  }

  /** The first call empties the file. */
  append(text: string | Uint8Array): void {
    this.#attempt(() => {
      this.#descriptor ??= fs.openSync(this.#path, 'w');
      writeAll(this.#descriptor, text);
    });
  }

  close(): void {
    const descriptor = this.#descriptor;
    if (descriptor === undefined || descriptor === inheritedDescriptor(this.#path)) return;
    this.#descriptor = undefined;
    this.#attempt(() => fs.closeSync(descriptor));
  }

  #probe(): void {
    const existing = fs.statSync(this.#path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error('it is a folder');
    if (existing) fs.accessSync(this.#path, fs.constants.W_OK);
    this.#replaceable = !existing || existing.isFile();
    if (!this.#replaceable) return;
    this.#path = followLinks(this.#path);
    this.#withTemporaryFile('', () => {});
  }

  #withTemporaryFile(text: string | Uint8Array, use: (path: string) => void): void {
    const folder = dirname(this.#path);
    // Process ids repeat among containers that share a volume.
    const temporary = join(
      folder,
      `.tmock-${process.pid}-${process.hrtime.bigint()}-${Math.random().toString(36).slice(2)}.tmp`,
    );
    makeFolder(folder);
    try {
      fs.writeFileSync(temporary, text);
      use(temporary);
    } finally {
      if (fs.existsSync(temporary)) fs.unlinkSync(temporary);
    }
  }

  #attempt(action: () => unknown): void {
    try {
      action();
    } catch (error) {
      throw new ReportError(`Cannot write ${this.#label}: ${causeOf(error)}.`, { cause: error });
    }
  }
}
