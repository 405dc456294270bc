// Follows a test script into the packages of a monorepo.
import { dirname, join } from 'node:path';
import type { AdoptedSettings, AdoptionRequest } from '../../../settings/adopter.ts';
import { configFileIn } from '../../../settings/config-file.ts';
import { UsageError } from '../../../system/usage-error.ts';
import { adopt, readSetUp } from '../adopt.ts';
import { notRun } from '../origin.ts';
import { reportProblems } from '../problems.ts';
import { checkSelection } from '../projects.ts';
import { projectPatternsOf, type SetUp, scriptNameOf } from '../set-up.ts';
import type { WholeScript } from '../test-script.ts';
import { sentenceList } from '../values.ts';
import { type Member, mayReach, membersOf, pathsFor, patternsFor } from './members.ts';
import { type Dialects, type PackageReading, readPackage } from './read-package.ts';
import { layerOf, projectsOf, type ReadPackage } from './settings.ts';
import { problemsOfStrays } from './strays.ts';

/** More packages than this are counted, and not named. */
const MOST_NAMED = 4;

const startsRunner = ({ script }: Member): boolean => (script.runner ?? script.mentioned) !== undefined;

function canRun(member: Member): boolean {
  const { home, isRoot, tmockVariables } = member;
  return startsRunner(member) || tmockVariables !== undefined || (!isRoot && configFileIn(home.folder) !== undefined);
}

function summaryOf(packages: readonly ReadPackage[], scriptName: string, skipped: readonly string[]): string {
  const titleOf = ({ settings }: ReadPackage): string => settings.adopted?.origin?.title ?? 'tmock';
  const groups = [...new Set(packages.map(titleOf))].map((title) => {
    const names = packages.filter((one) => titleOf(one) === title).map(({ name }) => name);
    return `${title} in ${names.length > MOST_NAMED ? `${names.length} packages` : sentenceList(names)}`;
  });
  return `Adopted from ${scriptName}: ${groups.join('; ')}.${notRun(skipped)}`;
}

/** Only the script's own package has tests to run, so the run is that package's alone, and its results carry no name. */
async function adoptAlone(
  setUp: SetUp,
  strays: readonly Member[],
  request: AdoptionRequest,
  { loadReader }: Dialects,
): Promise<AdoptedSettings> {
  const skipped = [...new Set([setUp, ...strays].flatMap(({ script }) => script?.skipped ?? []))];
  const whole = { ...setUp, script: setUp.script && { ...setUp.script, skipped } };
  return adopt(whole, await loadReader(setUp.runner.name), request, (run) => problemsOfStrays(strays, run, request));
}

/** The packages of a script, sorted by what a command line makes of them. */
interface Parts {
  /** All whose tests tmock can run. */
  readonly runnable: readonly Member[];
  /** Those of them that the paths may reach. */
  readonly reached: readonly Member[];
  /** The others, as far as they are asked for. */
  readonly strays: readonly Member[];
}

function partsOf(members: readonly Member[], request: AdoptionRequest): Parts {
  const paths = request.paths.length > 0 ? request.paths : [request.root];
  const isReached = (member: Member): boolean => paths.some((path) => mayReach(path, member));
  const runnable = members.filter(canRun);
  const others = members.filter((one) => !runnable.includes(one) && isReached(one));
  const strays = others.filter(({ name }) => patternsFor(name, projectPatternsOf(request)));
  return { runnable, reached: runnable.filter(isReached), strays };
}

async function adoptEach(
  script: WholeScript,
  { runnable, reached, strays }: Parts,
  request: AdoptionRequest,
  dialects: Dialects,
): Promise<AdoptedSettings> {
  const patterns = projectPatternsOf(request);
  const readings: PackageReading[] = [];
  for (const member of reached) {
    const inside = patternsFor(member.name, patterns);
    const paths = pathsFor(member, runnable, request.paths);
    if (inside) readings.push(await readPackage({ member, paths, patterns: inside }, request, dialects));
  }
  const read = readings.flatMap((one) => one.read ?? []);
  const names = [
    ...[...runnable, ...strays].map(({ name }) => name),
    ...readings.flatMap(({ projectNames }) => projectNames),
  ];
  const packages = checkSelection(read.length > 0 ? read : undefined, patterns, names);

  const { folder, entries } = script;
  const [base, scriptName] = [request.configFile ? dirname(request.configFile) : folder, scriptNameOf(request)];
  const skipped = [
    ...script.skipped,
    ...packages.flatMap(({ settings }) => settings.adopted?.origin?.skipped ?? []),
    ...strays.flatMap((one) => one.script.skipped),
  ];
  const monorepo = { summary: summaryOf(packages, scriptName, skipped), folder, entries, packages };
  const run = {
    path: join(folder, 'package.json'),
    folder: base,
    layer: layerOf(packages, base),
    adopted: { projects: packages.flatMap(projectsOf), monorepo },
  };
  reportProblems([...readings.map(({ problems }) => problems), ...problemsOfStrays(strays, run, request)], scriptName);
  return run;
}

/** Whether `--project` names what no package is, but a project of a configuration at the root that the script does not use. */
async function asksForRootProject(
  setUp: SetUp,
  members: readonly Member[],
  request: AdoptionRequest,
  { loadReader }: Dialects,
): Promise<boolean> {
  const isUnknown = (one: string): boolean => one[0] !== '!' && !members.some(({ name }) => patternsFor(name, [one]));
  if (setUp.script?.runner || !projectPatternsOf(request).some(isUnknown)) return false;
  return (await readSetUp(setUp, await loadReader(setUp.runner.name), request)).settings !== undefined;
}

/**
 * Undefined where the script has no say: a configuration or one of its projects is named, the paths lie in none of the
 * packages, or no package starts another runner. Throws a `UsageError` if a verdict could be lost.
 */
export async function adoptMonorepo(
  script: WholeScript,
  setUp: SetUp | undefined,
  request: AdoptionRequest,
  dialects: Dialects,
): Promise<AdoptedSettings | undefined> {
  const members = membersOf(script);
  if (!request.configured?.testScript && (setUp?.namedConfig || !members.some(startsRunner))) return undefined;
  const parts = partsOf(members, request);
  if (parts.runnable.length === 0)
    throw new UsageError('"testScript" must start a runner that tmock knows, here or in a package.');
  if (parts.runnable.every(({ isRoot }) => isRoot)) return setUp && adoptAlone(setUp, parts.strays, request, dialects);
  if (parts.reached.length === 0 || (setUp && (await asksForRootProject(setUp, members, request, dialects))))
    return undefined;
  return adoptEach(script, parts, request, dialects);
}
