import { join, posix, resolve } from 'node:path';
import type { TestInfo } from '../../../src/events.ts';
import { packageFolder } from '../../settings/config-file.ts';
import type { Settings } from '../../settings/settings.ts';
import { readChecksummed, writeChecksummed } from '../../system/checksummed-file.ts';
import { displayPath } from '../../system/paths.ts';
import { isFile } from '../../system/real-fs.ts';

const FORMAT_VERSION = 1;

/** What earlier runs found out about one test file. */
export interface FileRecord {
  /** Milliseconds, from the last time that all of it ran. */
  duration?: number;
  /** It failed as a whole, and has not been run as a whole since. */
  broken?: true;
  /** The ids of its failed tests, less the file's name that they start with. */
  failed?: string[];
}

type TestFile = Pick<TestInfo, 'file' | 'project'>;
type Where = Pick<Settings, 'root' | 'stateDir'>;

/** What runs leave for later runs. One that is damaged, or of another format, counts as empty. */
export class History {
  readonly #path: string;
  readonly #root: string;
  /** Records are kept by their path from here, as runs may start in any folder of the package. */
  readonly #base: string;
  readonly #prefix: string;
  readonly #records: Map<string, FileRecord>;

  constructor({ root, stateDir }: Where) {
    this.#path = join(stateDir, 'history');
    this.#root = root;
    this.#base = packageFolder(root);
    this.#prefix = displayPath(this.#base, root);
    const [version, records] = readChecksummed(this.#path) ?? [];
    this.#records = new Map(String(version) === String(FORMAT_VERSION) ? JSON.parse(String(records)) : []);
  }

  get(file: TestFile): FileRecord | undefined {
    return this.#records.get(this.#keyOf(file));
  }

  set(file: TestFile, record: FileRecord): void {
    this.#records.set(this.#keyOf(file), record);
  }

  /** The absolute paths of the files that have a failure on record, and still exist. */
  failedPaths(): string[] {
    const failed = [...this.#records].filter(([, record]) => record.broken || record.failed);
    const paths = failed.map(([key]) => this.#pathOf(key)).filter(isFile);
    return paths.filter((path) => this.#prefix === '' || !displayPath(this.#root, path).startsWith('../'));
  }

  /** Drops deleted files, but only when looking for them costs little beside the run of `files`. */
  prune(files: readonly TestFile[]): void {
    if (this.#records.size === files.length || this.#records.size > 2 * files.length) return;
    const present = new Set(files.map((file) => this.#keyOf(file)));
    for (const key of this.#records.keys())
      if (!present.has(key) && !isFile(this.#pathOf(key))) this.#records.delete(key);
  }

  /** Writes whole or not at all. A folder that cannot be written is no fault. */
  save(): void {
    writeChecksummed(this.#path, [
      Buffer.from(String(FORMAT_VERSION)),
      Buffer.from(JSON.stringify([...this.#records])),
    ]);
  }

  #pathOf(key: string): string {
    return resolve(this.#base, key.split('\0')[0] as string);
  }

  #keyOf({ file, project }: TestFile): string {
    const path = this.#prefix === '' ? file : posix.join(this.#prefix, file);
    return project === undefined ? path : `${path}\0${project}`;
  }
}
