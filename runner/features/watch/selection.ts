import { fileKey } from '../../../src/events.ts';
import { discoverFiles } from '../../plan/discover.ts';
import type { PlannedFile } from '../../plan/jobs.ts';
import type { Settings } from '../../settings/settings.ts';
import { toPosix } from '../../system/paths.ts';
import { UsageError } from '../../system/usage-error.ts';

function asRegExp(pattern: string): RegExp | undefined {
  try {
    return new RegExp(pattern, 'i');
  } catch {
    return undefined;
  }
}

/** Refuses the options that choose tests once and for all, or never let a run end. */
export function checkWatchable(settings: Settings): Settings {
  if (settings.failed)
    throw new UsageError('--failed cannot be watched. Failures run first anyway, and f runs only them.');
  if (settings.shard) throw new UsageError('--shard cannot be watched. Name the paths to watch instead.');
  if (settings.repeat < 0) throw new UsageError('An endless --repeat cannot be watched. Give it a count.');
  return settings;
}

/** Which tests are watched: the command line's paths, and the two filters that keys change. */
export class Selection {
  pathFilter = '';
  /** Undefined leaves `-t` as the settings have it. */
  #nameFilter: string | undefined;
  readonly #paths: readonly string[];

  constructor(paths: readonly string[]) {
    this.#paths = paths;
  }

  /** What is no regular expression is taken as it is written. */
  setNameFilter(pattern: string): void {
    this.#nameFilter = asRegExp(pattern) ? pattern : pattern.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  }

  applyTo(settings: Settings): Settings {
    return { ...settings, testNamePattern: (this.#nameFilter ?? settings.testNamePattern) || undefined };
  }

  /** The test files that are on disk now. A path of the command line may have gone since. */
  discover(settings: Settings): PlannedFile[] {
    const found = (this.#paths.length > 0 ? this.#paths.map((path) => [path]) : [[]]).flatMap((paths) => {
      try {
        return discoverFiles(paths, settings);
      } catch (error) {
        if (error instanceof UsageError || (error as NodeJS.ErrnoException).code === 'ENOENT') return [];
        throw error;
      }
    });
    return [...new Map(found.map((planned) => [fileKey({ ...planned, file: planned.path }), planned])).values()];
  }

  filter(files: readonly PlannedFile[]): PlannedFile[] {
    const [text, pattern] = [toPosix(this.pathFilter), asRegExp(this.pathFilter)];
    return files.filter(({ file }) => file.includes(text) || pattern?.test(file));
  }

  describe(settings: Settings): string[] {
    const { testNamePattern } = this.applyTo(settings);
    return [
      ...(this.pathFilter ? [`path /${this.pathFilter}/`] : []),
      ...(testNamePattern ? [`name /${testNamePattern}/`] : []),
    ];
  }
}
