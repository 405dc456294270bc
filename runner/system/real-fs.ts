import fs from 'node:fs';

// Taken at start-up: a test may spy on `fs`, and the runner must neither see its fakes nor count as its calls.
export const {
  mkdirSync,
  mkdtempSync,
  openSync,
  closeSync,
  fstatSync,
  readdirSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  unlinkSync,
  writeSync,
} = fs;
export const realpath: (path: string) => string = fs.realpathSync.native;

/** The file's bytes. `fs.readFileSync` would not do: it calls other methods of `fs`, which may be fakes. */
export function readBytes(path: string): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    // A pipe, or a file in /proc, claims to be empty.
    const size = fstatSync(descriptor).size || undefined;
    let bytes = Buffer.allocUnsafeSlow(size ?? 4096);
    for (let length = 0; ; ) {
      const count = readSync(descriptor, bytes, length, bytes.length - length, null);
      length += count;
      if (count === 0 || length === size) return bytes.subarray(0, length);
      if (length === bytes.length) bytes = Buffer.concat([bytes], length * 4);
    }
  } finally {
    closeSync(descriptor);
  }
}

const SCRATCH_BYTES = 256 * 1024;
/** Memory that is never touched costs nothing, so a thread that reads no file does not pay for it. */
const scratch = Buffer.allocUnsafeSlow(SCRATCH_BYTES);

/** A regular file's bytes, good until the next call. A buffer for each would be new memory, which is slow to touch. */
export function readIntoScratchBuffer(path: string): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    let length = 0;
    for (let count = 1; count > 0 && length < SCRATCH_BYTES; length += count)
      count = readSync(descriptor, scratch, length, SCRATCH_BYTES - length, null);
    return length < SCRATCH_BYTES ? scratch.subarray(0, length) : readBytes(path);
  } finally {
    closeSync(descriptor);
  }
}

export function statOf(path: string): fs.Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    // ENOTDIR, ELOOP and the like all mean that there is no such file.
    return undefined;
  }
}

/** Empty for a folder that cannot be read. */
export function namesInFolder(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

/** Differs once the file has been saved or replaced. Empty if there is no file. */
export function stampOf(path: string): string {
  const stats = statOf(path);
  return stats ? `${stats.mtimeMs} ${stats.size} ${stats.ino}` : '';
}

/** When the file was written, on the scale of `Date.now()`. */
export function timeOfStamp(stamp: string): number {
  return Number.parseFloat(stamp);
}

const real = {
  existsSync: fs.existsSync,
  lstatSync: fs.lstatSync,
  readFileSync: fs.readFileSync,
  realpathSync: fs.realpathSync,
  openSync,
  closeSync,
  readSync,
  statSync,
};

/** Runs code that reads files through `fs`, such as Node's `require`, with any fakes set aside. */
export function withRealFs<T>(work: () => T): T {
  const methods = fs as unknown as Record<string, unknown>;
  const faked = Object.entries(real).filter(([name, method]) => methods[name] !== method);
  const fakes = faked.map(([name]) => [name, methods[name]] as const);
  for (const [name, method] of faked) Reflect.set(fs, name, method);
  try {
    return work();
  } finally {
    for (const [name, fake] of fakes) Reflect.set(fs, name, fake);
  }
}
