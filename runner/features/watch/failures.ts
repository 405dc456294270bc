import type { Results } from '../../../reporters/results/results.ts';
import { fileKey } from '../../../src/events.ts';
import type { PlannedFile } from '../../plan/jobs.ts';
import { FAIL_FAST_REASON } from '../../protocol.ts';

const WHOLE_FILE = 'all';

/** What failed when it last ran. A run covers only some files, so this outlives each run's results. */
export class Failures {
  /** The ids of the failed tests, in all projects. A failure outside any test takes the whole file to repeat. */
  readonly #byPath = new Map<string, string[] | typeof WHOLE_FILE>();
  readonly #unfinished = new Set<string>();

  /** `paths` failed before the watching began. */
  constructor(paths: readonly string[]) {
    for (const path of paths) this.#byPath.set(path, WHOLE_FILE);
  }

  get fileCount(): number {
    return this.#byPath.size;
  }

  update(files: readonly PlannedFile[], results: Results): void {
    const entries = results.tests();
    const stopped = new Set(entries.filter((one) => one.skipReason === FAIL_FAST_REASON).map(({ test }) => test.file));
    for (const { file, path } of files) {
      if (stopped.has(file) || results.finishedFileRuns === 0) this.#unfinished.add(path);
      else for (const record of [this.#byPath, this.#unfinished]) record.delete(path);
    }
    const pathOf = new Map(files.map(({ file, path }) => [file, path]));
    for (const { test, status } of entries) {
      const path = pathOf.get(test.file);
      if (status !== 'failed' || path === undefined) continue;
      const known = this.#byPath.get(path) ?? [];
      this.#byPath.set(path, test.kind === 'test' && known !== WHOLE_FILE ? [...known, test.id] : WHOLE_FILE);
    }
  }

  /** Whether the file's last run was cut short, by `--fail-fast` or an environment. It has not passed. */
  isUnfinished(path: string): boolean {
    return this.#unfinished.has(path);
  }

  keepOnly(paths: ReadonlySet<string>): void {
    for (const path of this.#byPath.keys()) if (!paths.has(path)) this.#byPath.delete(path);
  }

  among(files: readonly PlannedFile[]): PlannedFile[] {
    return files.filter(({ path }) => this.#byPath.has(path));
  }

  first(files: readonly PlannedFile[]): PlannedFile[] {
    return [...this.among(files), ...files.filter(({ path }) => !this.#byPath.has(path))];
  }

  /** The failed files, narrowed to their failed tests. */
  testsAmong(files: readonly PlannedFile[]): PlannedFile[] {
    return this.among(files).flatMap((file) => {
      const failed = this.#byPath.get(file.path);
      if (failed === WHOLE_FILE) return file;
      const only = failed?.filter((id) => id.startsWith(`${fileKey(file)}::`));
      return only?.length ? { ...file, only } : [];
    });
  }
}
