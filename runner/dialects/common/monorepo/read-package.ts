// One package of a monorepo, read as tmock would read it in its folder.
import { asIfStartedIn } from '../../../loader/modules/main-thread.ts';
import type { AdoptionRequest, OwnConfig } from '../../../settings/adopter.ts';
import { displayPath } from '../../../system/paths.ts';
import { changesBetween } from '../../../system/surroundings.ts';
import { UsageError } from '../../../system/usage-error.ts';
import { transformService } from '../../../transforms/transform-service.ts';
import { type Reading, readSetUp } from '../adopt.ts';
import type { Runner } from '../detection.ts';
import { lifting, NO_PROBLEMS, type Problems, scriptRefusals } from '../problems.ts';
import { selectsProject } from '../project-names.ts';
import type { Reader } from '../reader.ts';
import { variablesOf } from '../script/workspace.ts';
import { findSigns, standsAlone } from '../set-up.ts';
import type { Member } from './members.ts';
import { adoptedPackage, inheritedFrom, type ReadPackage } from './settings.ts';

/** The runners that tmock knows. */
export interface Dialects {
  readonly runners: readonly Runner[];
  loadReader(name: string): Promise<Reader>;
}

/** What the command line asks of one package. */
export interface PackageRequest {
  readonly member: Member;
  readonly paths: readonly string[];
  /** The values of `--project` for the projects inside it. */
  readonly patterns: readonly string[];
}

export interface PackageReading extends Omit<Reading, 'settings'> {
  /** Undefined if `--project` leaves nothing of it. */
  readonly read: ReadPackage | undefined;
}

/** The request that tmock would make in the package's folder. */
function requestIn(
  { member, paths, patterns }: PackageRequest,
  own: OwnConfig,
  whole: AdoptionRequest,
): AdoptionRequest {
  const { configured, given } = whole;
  const allowUnsupported = [configured, own.configured, given].flatMap((layer) => layer?.allowUnsupported ?? []);
  const project = patterns.length > 0 || member.isRoot ? patterns : own.configured?.project;
  const above = { ...inheritedFrom(whole, own), ...given, allowUnsupported, project };
  return { ...whole, ...own, root: member.home.folder, paths, given: above };
}

/** Undefined if the package's tests are tmock's own. */
async function readRunner(
  { name, script, isRoot }: Member,
  here: AdoptionRequest,
  hasPaths: boolean,
  { runners, loadReader }: Dialects,
): Promise<Reading | undefined> {
  if (standsAlone(here)) return undefined;
  const { setUp, script: found } = await findSigns(here, runners, script);
  if (!isRoot && found?.packages.length)
    throw new UsageError('"testScript" leads on to other packages. Run tmock there.');
  if (!setUp) return undefined;
  const part = { ...setUp, isOverruled: setUp.isOverruled || hasPaths, packageName: name };
  return readSetUp(part, await loadReader(setUp.runner.name), here);
}

/** Says whose problems they are, and how `--project` names that. */
export function problemsIn(name: string, ...all: Problems[]): Problems {
  const placed = (text: string): string => `In ${name}: ${text}`;
  return {
    refusals: all
      .flatMap(({ refusals }) => refusals)
      .map((one) => ({ ...one, text: placed(one.text), project: one.project ? `${name}/${one.project}` : name })),
    warnings: all.flatMap(({ warnings }) => warnings).map(placed),
  };
}

/** Nothing that its configuration does to the process outlasts the reading. The variables are kept for its tests. */
export function readPackage(
  asked: PackageRequest,
  whole: AdoptionRequest,
  dialects: Dialects,
): Promise<PackageReading> {
  const { member, patterns } = asked;
  const { name, home, script, tmockVariables, isRoot } = member;
  const [before, hasPaths] = [{ ...process.env }, whole.paths.length > 0];
  const variables = { ...variablesOf(home, before), ...tmockVariables };
  return asIfStartedIn({ folder: home.folder, variables }, async () => {
    try {
      const own = isRoot ? whole : await whole.ownConfigIn(home.folder);
      const here = requestIn(asked, own, whole);
      const reading = await readRunner(member, here, hasPaths, dialects);
      const projectNames = (reading?.projectNames ?? []).map((inner) => `${name}/${inner}`);
      if (reading ? !reading.settings : !selectsProject(patterns))
        return { read: undefined, projectNames, problems: NO_PROBLEMS };
      const ofTmock = tmockVariables ? scriptRefusals(script) : [];
      const ofScript = lifting(ofTmock, hasPaths ? 'all' : (here.given.allowUnsupported ?? []));
      return {
        read: {
          ...adoptedPackage(member, reading?.settings, own, whole),
          variables: changesBetween(before, process.env),
        },
        projectNames,
        problems: problemsIn(name, ofScript, reading?.problems ?? NO_PROBLEMS),
      };
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      throw new UsageError(`In ${displayPath(whole.root, home.folder) || name}: ${error.message}`);
    } finally {
      transformService.end();
    }
  });
}
