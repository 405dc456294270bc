import { basename, dirname, join } from 'node:path';
import { profileNamed } from '../../dialects/profiles.ts';
import { ProjectLayout } from '../../loader/resolve/project-layout.ts';
import { type ImportAttempt, Resolver } from '../../loader/resolve/resolver.ts';
import type { Usage } from '../../protocol.ts';
import type { Settings } from '../../settings/settings.ts';
import { toPosix } from '../../system/paths.ts';
import { isFile, stampOf, timeOfStamp } from '../../system/real-fs.ts';

/** The file system's clock is coarser than `Date.now()`. */
const CLOCK_SLACK_MS = 20;

interface Imports {
  /** Each file that the test file reached, as it was at that moment. */
  readonly stamps: Map<string, string>;
  readonly unresolved: ImportAttempt[];
  /** When the run of the test file began. */
  readonly since: number;
}

/** Equal for files that can stand in for each other: `a.ts`, `a.js`, `a/index.ts` and `__mocks__/a.ts`. */
function moduleName(path: string): string {
  return toPosix(path)
    .replace(/(?:\/index)?\.[^./]+$/, '')
    .replace('/__mocks__/', '/');
}

function snapshotFileOf(testFile: string): string {
  return join(dirname(testFile), '__snapshots__', `${basename(testFile)}.snap`);
}

/** What each test file reached when it last ran. A file is due when that is no longer what is on disk. */
export class ImportGraph {
  readonly #byTestFile = new Map<string, Imports>();

  /** Call before the test file runs. If only some of its tests do, what the others imported is kept. */
  begin(testFile: string, isPartial: boolean): void {
    const kept = isPartial ? this.#byTestFile.get(testFile) : undefined;
    const { stamps = new Map([[testFile, stampOf(testFile)]]), unresolved = [] } = kept ?? {};
    this.#byTestFile.set(testFile, { stamps, unresolved, since: Date.now() - CLOCK_SLACK_MS });
  }

  /** For a test file that has not run: the files that it can reach, as far as their texts show. */
  assume(testFile: string, reach: readonly string[]): void {
    const stamps = new Map(reach.map((path) => [path, stampOf(path)]));
    this.#byTestFile.set(testFile, { stamps, unresolved: [], since: Date.now() });
  }

  record(testFile: string, usage: Usage): void {
    const imports = this.#byTestFile.get(testFile);
    if (usage.type === 'unresolved') imports?.unresolved.push(usage.request);
    else if (usage.type === 'imported' && !imports?.stamps.has(usage.path))
      imports?.stamps.set(usage.path, usage.stamp);
  }

  /** Call after it has run. Its own snapshots are no change, nor is a module that it wrote and removed again. */
  end(testFile: string): void {
    const { stamps, since } = this.#byTestFile.get(testFile) as Imports;
    for (const [path, stamp] of stamps) if (timeOfStamp(stamp) >= since && !stampOf(path)) stamps.delete(path);
    stamps.set(snapshotFileOf(testFile), stampOf(snapshotFileOf(testFile)));
  }

  /** Takes the file as it is now for the one that was tested. */
  accept(path: string): void {
    for (const { stamps } of this.#byTestFile.values()) if (stamps.has(path)) stamps.set(path, stampOf(path));
  }

  keepOnly(testFiles: ReadonlySet<string>): void {
    for (const testFile of this.#byTestFile.keys()) if (!testFiles.has(testFile)) this.#byTestFile.delete(testFile);
  }

  files(): Set<string> {
    return new Set([...this.#byTestFile.values()].flatMap(({ stamps }) => [...stamps.keys()]));
  }

  /** The test files that are due, each with the files that make it so. */
  due(testFiles: readonly string[], added: ReadonlySet<string>, settings: Settings): Map<string, string[]> {
    const current = new Map([...this.files()].map((path) => [path, stampOf(path)]));
    const newcomers = new Map([...added].filter(isFile).map((path) => [moduleName(path), path]));
    const resolveNow = added.size > 0 ? freshResolver(settings) : undefined;

    const causesOf = ({ stamps, unresolved }: Imports): string[] => {
      const changed = [...stamps].filter(([path, stamp]) => current.get(path) !== stamp).map(([path]) => path);
      if (!resolveNow) return changed;
      const rivals = [...stamps.keys()].flatMap((path) => newcomers.get(moduleName(path)) ?? []);
      return [...changed, ...rivals.filter((path) => !stamps.has(path)), ...unresolved.flatMap(resolveNow)];
    };
    const all = testFiles.map((testFile): [string, string[]] => {
      const imports = this.#byTestFile.get(testFile);
      return [testFile, imports ? causesOf(imports) : [testFile]];
    });
    return new Map(all.filter(([, causes]) => causes.length > 0));
  }
}

function freshResolver(settings: Settings): (attempt: ImportAttempt) => string[] {
  const layout = new ProjectLayout(settings);
  const resolver = new Resolver(layout, { ...settings, provided: [], rules: profileNamed(settings.dialect)?.modules });
  return ({ specifier, importer, condition }) => {
    try {
      const target = resolver.resolve(specifier, importer, condition);
      return 'path' in target ? [target.path] : [];
    } catch {
      return [];
    }
  };
}
