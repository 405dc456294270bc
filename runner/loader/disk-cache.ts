import { join } from 'node:path';
import { buildId } from '../system/install.ts';
import { nameFor, readSealed, writeSealed } from '../system/sealed-file.ts';
import type { Transformed, TransformOptions } from './compiled.ts';

export interface CacheEntry {
  readonly transformed: Transformed;
  readonly v8Code?: Buffer;
}

/** Compiled files on disk. An entry holds the very source it was made from, so no edit can go unnoticed. */
export class DiskCache {
  readonly #folder: string;

  constructor(cacheDir: string) {
    this.#folder = join(cacheDir, 'modules');
  }

  read(path: string, source: Buffer, options: TransformOptions): CacheEntry | undefined {
    const [key, cachedSource, shape, code, mapping, v8Code] = readSealed(this.#fileFor(path)) ?? [];
    if (!shape || !code || !mapping || key?.toString() !== keyOf(path, options) || !cachedSource?.equals(source))
      return undefined;
    const transformed = {
      shape: JSON.parse(shape.toString()),
      code: code.toString(),
      mapping: () => JSON.parse(mapping.toString()),
    };
    return { transformed, v8Code };
  }

  write(path: string, source: Buffer, options: TransformOptions, { transformed, v8Code }: CacheEntry): void {
    const { shape, code, mapping } = transformed;
    const texts = [JSON.stringify(shape), code, JSON.stringify(mapping())].map((text) => Buffer.from(text));
    writeSealed(this.#fileFor(path), [
      Buffer.from(keyOf(path, options)),
      source,
      ...texts,
      ...(v8Code ? [v8Code] : []),
    ]);
  }

  /** One file a module and Node version, so edits and upgrades do not make the cache grow. */
  #fileFor(path: string): string {
    return join(this.#folder, nameFor(`${process.version}${path}`));
  }
}

function keyOf(path: string, options: TransformOptions): string {
  return `${buildId} ${process.version} ${JSON.stringify(options)} ${path}`;
}
