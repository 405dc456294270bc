import { basename, join, resolve } from 'node:path';
import { toPosix } from '../../system/paths.ts';
import { realpath, statOf } from '../../system/real-fs.ts';
import { UsageError } from '../../system/usage-error.ts';
import type { Adoption } from '../common/adoption.ts';
import { escapeRegExp, listOf } from '../common/values.ts';
import { findModule } from './shared/find-module.ts';

const TAG = '<rootDir>';
const MODULE_EXTENSIONS = ['.js', '.json', '.cjs', '.mjs', '.ts', '.cts', '.mts', '.jsx', '.tsx'];

/** A project's `rootDir`, from which the paths of its configuration start. */
export class RootDir {
  readonly path: string;
  readonly #adoption: Adoption;

  constructor(path: string, adoption: Adoption) {
    this.#adoption = adoption;
    this.path = path;
    this.path = this.folder('rootDir', path);
  }

  expand(text: string): string {
    return text.startsWith(TAG) ? join(this.path, text.slice(TAG.length)) : text;
  }

  resolve(text: string): string {
    return resolve(this.path, this.expand(text));
  }

  /** A folder that must exist. */
  folder(key: string, text: string): string {
    const path = this.resolve(text);
    if (statOf(path)?.isDirectory()) return realpath(path);
    throw this.missing(key, text, 'folder');
  }

  find(name: string): string | undefined {
    return findModule(this.expand(name), { basedir: this.path, extensions: MODULE_EXTENSIONS });
  }

  /** A module that must exist. */
  module(key: string, name: string): string {
    const path = this.find(name);
    if (path) return path;
    throw this.missing(key, name, 'module');
  }

  /** Sources of regular expressions. */
  patterns(key: string, sources: unknown): string[] {
    const root = (): string => escapeRegExp(toPosix(this.path));
    return listOf<string | RegExp>(sources).map((source) =>
      this.#adoption.regExp(key, typeof source === 'string' ? source.replaceAll(TAG, root) : source),
    );
  }

  missing(key: string, name: string, kind: string): UsageError {
    const config = basename(this.#adoption.path);
    return new UsageError(`"${key}" in ${config} names ${name}, and there is no such ${kind} from ${this.path}.`);
  }
}
