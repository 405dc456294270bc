import { join, resolve, sep } from 'node:path';
import { cachedDataVersionTag } from 'node:v8';
import { hashedName, readChecksummed, writeChecksummed } from '../../system/checksummed-file.ts';
import { buildId } from '../../system/install.ts';
import { readIntoScratchBuffer } from '../../system/real-fs.ts';
import type { MockerSyntax } from '../rules.ts';
import type { Transformed, TransformOptions } from './compiled.ts';

const TEXT_PARTS = 5;

export interface CacheEntry {
  readonly transformed: Transformed;
  /** V8's code under its present flags. It is borrowed: good only until the next file is read. */
  readonly v8Code: Buffer | undefined;
}

/**
 * Compiled files on disk. An entry holds the very source it was made from, so no edit can go unnoticed. After its
 * texts come up to two pairs of a tag and V8's code, because a long run changes one of V8's flags.
 */
export class DiskCache {
  readonly #folder: string;
  /** The main thread hoists no mocks, so it has entries of its own. */
  readonly #variant: string;
  /** Code that was compiled under coverage is slower, so no other run takes it. */
  readonly #mark: string;
  /** Entries name the files below this folder from here, so that they serve a checkout in another place. */
  readonly #project: string;

  constructor(cacheDir: string, mockers: readonly MockerSyntax[], countsBlocks = false) {
    this.#mark = countsBlocks ? ' counting' : '';
    this.#project = resolve(cacheDir, '..', '..', '..') + sep;
    this.#folder = join(cacheDir, 'modules');
    this.#variant = `${process.version} ${hashedName(JSON.stringify(mockers))}`;
  }

  read(path: string, source: string, options: TransformOptions): CacheEntry | undefined {
    const parts = this.#partsOf(path, source, options);
    if (!parts) return undefined;
    const [shape, code, mapping] = parts.slice(2, TEXT_PARTS).map((part) => part.toString()) as [
      string,
      string,
      string,
    ];
    const [tag, v8Code, otherTag, otherCode] = parts.slice(TEXT_PARTS);
    const plain = this.#v8Tag;
    const fits = (one: Buffer | undefined): boolean => [plain, plain + this.#mark].includes(String(one));
    return {
      transformed: { shape: JSON.parse(shape), code, mapping: () => JSON.parse(mapping) },
      v8Code: fits(tag) ? v8Code : fits(otherTag) ? otherCode : undefined,
    };
  }

  write(path: string, source: string, options: TransformOptions, { shape, code, mapping }: Transformed): void {
    const texts = [this.#keyOf(path, options), source, JSON.stringify(shape), code, JSON.stringify(mapping())];
    writeChecksummed(
      this.#fileFor(path, options),
      texts.map((text) => Buffer.from(text)),
    );
  }

  addV8Code(path: string, source: string, options: TransformOptions, v8Code: Buffer): void {
    const parts = this.#partsOf(path, source, options);
    if (!parts) return;
    const tag = Buffer.from(this.#v8Tag + this.#mark);
    const other = parts[TEXT_PARTS]?.equals(tag) ? TEXT_PARTS + 2 : TEXT_PARTS;
    writeChecksummed(this.#fileFor(path, options), [
      ...parts.slice(0, TEXT_PARTS),
      tag,
      v8Code,
      ...parts.slice(other, other + 2),
    ]);
  }

  /** V8's code remembers the whole name of its file. */
  get #v8Tag(): string {
    return `${cachedDataVersionTag()} ${this.#project}`;
  }

  #nameOf(path: string): string {
    return path.startsWith(this.#project) ? path.slice(this.#project.length) : path;
  }

  #partsOf(path: string, source: string, options: TransformOptions): Buffer[] | undefined {
    const parts = readChecksummed(this.#fileFor(path, options), readIntoScratchBuffer);
    return parts?.[0]?.toString() === this.#keyOf(path, options) && parts[1]?.toString() === source ? parts : undefined;
  }

  /** One file a module and Node version, so edits and upgrades do not make the cache grow. */
  #fileFor(path: string, { countsDefaults, variant = '' }: TransformOptions): string {
    return `${this.#folder}${sep}${hashedName(this.#variant + variant + (countsDefaults ? ' counted ' : '') + this.#nameOf(path))}`;
  }

  #keyOf(path: string, options: TransformOptions): string {
    // Only this way of compiling writes the path into the code.
    const name = options.compilerOptions.jsx === 'react-jsxdev' ? path : this.#nameOf(path);
    return `${buildId} ${this.#variant} ${JSON.stringify(options)} ${name}`;
  }
}
