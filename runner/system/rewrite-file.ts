import { isUtf8 } from 'node:buffer';
import { dirname } from 'node:path';
import { threadId } from 'node:worker_threads';
import * as fs from './real-fs.ts';

/** A lock that has not gone after this long was left by a writer that died. */
const MOST_LOCK_WAITS = 1000;
const LOCK_WAIT = 5;

export function readIfPresent(path: string): string | undefined {
  return fs.isFile(path) ? fs.readBytes(path).toString('utf8') : undefined;
}

/** `rmSync` would not do: it calls other methods of `fs`, which may be fakes. */
function remove(path: string): void {
  try {
    fs.unlinkSync(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  }
}

function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, LOCK_WAIT);
}

/** On Windows it fails for as long as a virus scanner or an editor has the file open. */
function rename(from: string, to: string): void {
  for (let waits = 0; ; waits++) {
    try {
      fs.renameSync(from, to);
      return;
    } catch (error) {
      const isBusy = /^E(PERM|ACCES|BUSY)$/.test((error as NodeJS.ErrnoException).code ?? '');
      if (!isBusy || process.platform !== 'win32' || waits >= MOST_LOCK_WAITS) throw error;
    }
    pause();
  }
}

function takeLock(lock: string): void {
  for (let waits = 0, holder: number | undefined; ; waits++) {
    try {
      fs.closeSync(fs.openSync(lock, 'wx'));
      return;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
    const taken = fs.statOf(lock)?.mtimeMs;
    if (taken !== holder) [holder, waits] = [taken, 0];
    if (waits >= MOST_LOCK_WAITS) remove(lock);
    else pause();
  }
}

function replace(path: string, text: string): void {
  const temporary = `${path}.${process.pid}-${threadId}.tmp`;
  try {
    const descriptor = fs.openSync(temporary, 'w', fs.statOf(path)?.mode);
    try {
      const bytes = Buffer.from(text);
      for (let written = 0; written < bytes.length; ) written += fs.writeSync(descriptor, bytes, written);
    } finally {
      fs.closeSync(descriptor);
    }
    rename(temporary, path);
  } catch (error) {
    remove(temporary);
    throw error;
  }
}

/** Reads, changes and replaces a file atomically, while no other worker or run does. Undefined text means no file. */
export function rewriteFile(named: string, change: (text: string | undefined) => string | undefined): void {
  const path = fs.isFile(named) ? fs.realpath(named) : named;
  const lock = `${path}.lock`;
  fs.mkdirSync(dirname(path), { recursive: true });
  takeLock(lock);
  try {
    const bytes = fs.isFile(path) ? fs.readBytes(path) : undefined;
    if (bytes && !isUtf8(bytes)) throw new Error('the file is not in UTF-8');
    const before = bytes?.toString('utf8');
    const after = change(before);
    if (after === undefined) remove(path);
    else if (after !== before) replace(path, after);
  } finally {
    remove(lock);
  }
}
