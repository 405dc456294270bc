// Follows a test script into the packages of a monorepo.
import { dirname, join } from 'node:path';
import type { AdoptedSettings, AdoptionRequest } from '../../../settings/adopter.ts';
import { configFileIn } from '../../../settings/config-file.ts';
import { UsageError } from '../../../system/usage-error.ts';
import { readSetUp } from '../adopt.ts';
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
  const { settings, projectNames, problems } = await readSetUp(whole, await loadReader(setUp.runner.name), request);
  const run = checkSelection(settings, projectPatternsOf(request), projectNames);
  reportProblems([problems, ...problemsOfStrays(strays, run, request)], setUp.runner.title);
  return run;
}

async function hasSelectedProject(setUp: SetUp, request: AdoptionRequest, { loadReader }: Dialects): Promise<boolean> {
  return (await readSetUp(setUp, await loadReader(setUp.runner.name), request)).settings !== undefined;
}

/**
 * Undefined where the script has no say: a configuration or one of its projects is named, the paths lie in none of the
 * packages, or each package starts tmock by itself. Throws a `UsageError` if a verdict could be lost.
 */
export async function adoptMonorepo(
  script: WholeScript,
  setUp: SetUp | undefined,
  request: AdoptionRequest,
  dialects: Dialects,
): Promise<AdoptedSettings | undefined> {
  const { configured, configFile, root } = request;
  const { folder, entries } = script;
  const members = membersOf(script);
  if (!configured?.testScript && (setUp?.namedConfig || !members.some(startsRunner))) return undefined;

  const patterns = projectPatternsOf(request);
  const scope = request.paths.length > 0 ? request.paths : [root];
  const reached = members.filter((member) => scope.some((path) => mayReach(path, member)));
  const runnable = members.filter(canRun);
  const strays = reached.filter((one) => !runnable.includes(one) && patternsFor(one.name, patterns));
  if (runnable.length === 0)
    throw new UsageError('"testScript" must start a runner that tmock knows, here or in a package.');
  if (runnable.every(({ isRoot }) => isRoot)) return setUp && adoptAlone(setUp, strays, request, dialects);
  if (!reached.some((one) => runnable.includes(one))) return undefined;
  const namesNoPackage = patterns.some(
    (one) => one[0] !== '!' && !members.some(({ name }) => patternsFor(name, [one])),
  );
  if (namesNoPackage && setUp && !script.runner && (await hasSelectedProject(setUp, request, dialects)))
    return undefined;

  const readings: PackageReading[] = [];
  for (const member of reached.filter((one) => runnable.includes(one))) {
    const inside = patternsFor(member.name, patterns);
    const paths = pathsFor(member, runnable, request.paths);
    if (inside) readings.push(await readPackage({ member, paths, patterns: inside }, request, dialects));
  }
  const read = readings.flatMap((one) => one.read ?? []);
  const names = [...runnable.map(({ name }) => name), ...readings.flatMap(({ projectNames }) => projectNames)];
  const packages = checkSelection(read.length > 0 ? read : undefined, patterns, names);

  const base = configFile ? dirname(configFile) : folder;
  const skipped = [
    ...script.skipped,
    ...packages.flatMap(({ settings }) => settings.adopted?.origin?.skipped ?? []),
    ...strays.flatMap((one) => one.script.skipped),
  ];
  const monorepo = { summary: summaryOf(packages, scriptNameOf(request), skipped), folder, entries, packages };
  const run = {
    path: join(folder, 'package.json'),
    folder: base,
    layer: layerOf(packages, base),
    adopted: { projects: packages.flatMap(projectsOf), monorepo },
  };
  reportProblems(
    [...readings.map(({ problems }) => problems), ...problemsOfStrays(strays, run, request)],
    scriptNameOf(request),
  );
  return run;
}
