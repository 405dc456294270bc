import { readBytes } from './real-fs.ts';

/** Text as people save it: UTF-8, or UTF-16 with a byte-order mark. The mark is dropped. */
export function decodeText(bytes: Buffer): string {
  const even = (): Buffer => bytes.subarray(2, bytes.length - (bytes.length % 2));
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return even().toString('utf16le');
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return Buffer.from(even()).swap16().toString('utf16le');
  return bytes.toString('utf8', bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0);
}

export function readText(path: string): string {
  return decodeText(readBytes(path));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Says why `JSON.parse` refused the text of a file. */
export function notJson(name: string, text: string, error: unknown): string {
  const hint = text.includes('\0') ? ' It looks like UTF-16 without a byte-order mark; save it as UTF-8.' : '';
  return `${name} is not valid JSON: ${messageOf(error).replaceAll('\0', '')}.${hint}`;
}

export function readJson(path: string): unknown {
  const text = readText(path);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new SyntaxError(notJson(path, text, error));
  }
}
