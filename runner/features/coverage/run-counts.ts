import type { PlannedFile } from '../../plan/jobs.ts';
import type { ScriptCounts } from '../../protocol.ts';
import { inPackage, settingsIn } from '../../run/stages.ts';
import type { Settings } from '../../settings/settings.ts';
import type { AdoptedPackage } from '../../system/adopted.ts';
import { isWithin } from '../../system/paths.ts';
import { Counts } from './counts.ts';
import type { MeasuredFile } from './coverage-map.ts';
import { filesToCover, notExcluded } from './files.ts';
import { measure } from './measure.ts';

/** What a run has counted. In a monorepo, as under each package's runner, only a package's own tests count for its files. */
export class RunCounts {
  readonly #settings: Settings;
  readonly #byPackage: ReadonlyMap<AdoptedPackage | undefined, Counts>;

  constructor(settings: Settings) {
    const measuring = settings.adopted?.monorepo?.packages.filter(
      (home) => settingsIn(home, settings).coverage.enabled,
    );
    this.#settings = settings;
    this.#byPackage = new Map((measuring ?? [undefined]).map((home) => [home, new Counts()]));
  }

  add({ project = '' }: PlannedFile, scripts: readonly ScriptCounts[]): void {
    for (const [home, counts] of this.#byPackage) if (!home || home.projects.includes(project)) counts.add(scripts);
  }

  /** The figures of every file that the report is about, by path. */
  async measure(planned: readonly PlannedFile[]): Promise<MeasuredFile[]> {
    const run = this.#settings;
    const measured = new Map<string, MeasuredFile>();
    // Where two packages report a file, the nearest above it is heard last.
    const parts = [...this.#byPackage].sort(([a], [b]) => (a?.folder.length ?? 0) - (b?.folder.length ?? 0));
    for (const [home, counts] of parts) {
      const settings = settingsIn(home, run);
      const isOwn = (path: string): boolean => !home || isWithin(home.folder, path);
      const paths = run.coverage.include
        ? filesToCover(run, planned, counts.paths).filter(isOwn)
        : filesToCover(settings, planned, counts.paths);
      const wanted = home ? notExcluded(paths, run).filter((path) => isOwn(path) || !measured.has(path)) : paths;
      for (const file of await inPackage(home, () => measure(wanted, counts, settings)))
        measured.set(file.data.path, file);
    }
    return [...measured.keys()].sort().flatMap((path) => measured.get(path) ?? []);
  }
}
