// A monorepo's packages run one after another, each in its own folder and with its own variables.
import type { PlannedFile } from '../plan/jobs.ts';
import { debuggingSettings } from '../settings/debugging.ts';
import type { Settings } from '../settings/settings.ts';
import type { AdoptedPackage } from '../system/adopted.ts';
import type { CommandContext } from './context.ts';

/** The files of one package. Outside a monorepo, a run is one stage. */
export interface Stage {
  readonly home: AdoptedPackage | undefined;
  readonly files: readonly PlannedFile[];
  readonly context: CommandContext;
}

/** What holds for the tests of a package. */
export function settingsIn(home: AdoptedPackage | undefined, run: Settings): Settings {
  if (!home) return run;
  const merged = { ...run, ...home.settings };
  // A part of the suite is not blamed for the files that it does not load.
  const coverage = { ...merged.coverage, all: run.coverage.all ?? merged.coverage.all };
  return { ...merged, ...debuggingSettings(merged, process.env), coverage };
}

/** Those that have any of `files`. A named file that lies in no package runs last, as tmock's own. */
export function stagesOf(files: readonly PlannedFile[], context: CommandContext): Stage[] {
  const { settings, sharedFiles = [] } = context;
  const packages = settings.adopted?.monorepo?.packages;
  if (!packages) return [{ home: undefined, files, context }];
  const homes = new Map(packages.flatMap((home) => home.projects.map((name) => [name, home])));
  const stages = [...packages, undefined].map((home) => {
    const isOwn = ({ project = '' }: PlannedFile): boolean => homes.get(project) === home;
    const shared = sharedFiles.filter(isOwn);
    const own = {
      ...context,
      settings: settingsIn(home, settings),
      sharedFiles: shared.length > 0 ? shared : undefined,
    };
    return { home, files: files.filter(isOwn), context: own };
  });
  return stages.filter((stage) => stage.files.length > 0);
}

/** Workers, tools and environments take their folder and variables from this process, so it moves there. */
export async function inPackage<Result>(
  home: AdoptedPackage | undefined,
  work: () => Promise<Result>,
): Promise<Result> {
  return home ? (await import('../loader/modules/main-thread.ts')).asIfStartedIn(home, work) : work();
}
