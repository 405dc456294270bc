import { closeSync, openSync, readSync } from 'node:fs';

const CHUNK_BYTES = 64 * 1024;
export const MAX_LINE_LENGTH = 256 * 1024 * 1024;

export interface Line {
  text: string;
  /** `eof` if no line break follows it, and `limit` if it is too long to be read to its end. */
  end: 'newline' | 'eof' | 'limit';
}

/** PowerShell's `>` writes UTF-16. Without a byte order mark, the zero byte beside the first `{` gives it away. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

/** The lines of a text file of any size, without a byte order mark. A pipe will do as well. */
export function* readLines(path: string): Generator<Line> {
  const descriptor = openSync(path, 'r');
  try {
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    let partial = '';
    for (let size = readSync(descriptor, buffer); size > 0; size = readSync(descriptor, buffer)) {
      const bytes = buffer.subarray(0, size);
      decoder ??= new TextDecoder(encodingOf(bytes));
      const pieces = decoder.decode(bytes, { stream: true }).split('\n');
      const rest = pieces.pop();
      for (const piece of pieces) {
        yield { text: partial + piece, end: 'newline' };
        partial = '';
      }
      partial += rest;
      if (partial.length > MAX_LINE_LENGTH) return yield { text: '', end: 'limit' };
    }
    if (partial) yield { text: partial, end: 'eof' };
  } finally {
    closeSync(descriptor);
  }
}
