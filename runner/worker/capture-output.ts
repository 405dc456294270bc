import { StringDecoder } from 'node:string_decoder';
import { currentScope } from '../../src/scope/context.ts';

type Done = (error?: Error | null) => void;

/** Sends what is printed to the scope that prints it. It sits below `write`, which a test may replace and restore. */
export function captureOutput(): void {
  for (const name of ['stdout', 'stderr'] as const) {
    const decoder = new StringDecoder();
    const take = (chunk: string | Buffer, encoding: BufferEncoding): void => {
      const isText = typeof chunk === 'string' && /^utf-?8$/i.test(encoding);
      const text = isText ? chunk : decoder.write(typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk);
      if (text !== '') currentScope()?.sink.output(name, text);
    };
    const stream = process[name];
    // Without this, Node would copy every string into a buffer first.
    (stream as unknown as { _writableState: { decodeStrings: boolean } })._writableState.decodeStrings = false;
    stream._write = (chunk: string | Buffer, encoding: BufferEncoding, done: Done): void => {
      take(chunk, encoding);
      done();
    };
    stream._writev = (chunks: { chunk: string | Buffer; encoding: BufferEncoding }[], done: Done): void => {
      for (const { chunk, encoding } of chunks) take(chunk, encoding);
      done();
    };
  }
}

/** Lets what is printed reach the descriptors again, for the statement of a death test. */
export function releaseOutput(): void {
  for (const stream of [process.stdout, process.stderr])
    for (const method of ['_write', '_writev']) Reflect.deleteProperty(stream, method);
}
