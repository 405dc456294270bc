import { join } from 'node:path';
import { buildId } from '../system/install.ts';
import { nameFor, readSealed, writeSealed } from '../system/sealed-file.ts';
import type { Transformed, TransformOptions } from './compiled.ts';

/** Compiled files on disk. An entry holds the very source it was made from, so no edit can go unnoticed. */
export class DiskCache {
  readonly #folder: string;

  constructor(cacheDir: string) {
    this.#folder = join(cacheDir, 'modules');
  }

  read(path: string, source: Buffer, options: TransformOptions): Transformed | undefined {
    const [key, cachedSource, shape, code, mapping] = readSealed(this.#fileFor(path)) ?? [];
    if (!mapping || key?.toString() !== keyOf(path, options) || !cachedSource?.equals(source)) return undefined;
    return { shape: JSON.parse(String(shape)), code: String(code), mapping: () => JSON.parse(mapping.toString()) };
  }

  write(path: string, source: Buffer, options: TransformOptions, { shape, code, mapping }: Transformed): void {
    const texts = [JSON.stringify(shape), code, JSON.stringify(mapping())].map((text) => Buffer.from(text));
    writeSealed(this.#fileFor(path), [Buffer.from(keyOf(path, options)), source, ...texts]);
  }

  /** One file a module and Node version, so edits and upgrades do not make the cache grow. */
  #fileFor(path: string): string {
    return join(this.#folder, nameFor(`${process.version}${path}`));
  }
}

function keyOf(path: string, options: TransformOptions): string {
  return `${buildId} ${process.version} ${JSON.stringify(options)} ${path}`;
}
