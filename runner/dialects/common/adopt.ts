import { basename, dirname } from 'node:path';
import type { AdoptedSettings, AdoptionRequest } from '../../settings/adopter.ts';
import { OPTIONS, type OptionKey } from '../../settings/options.ts';
import type { OptionValues } from '../../settings/settings.ts';
import type { Adopted, AdoptedProject } from '../../system/adopted.ts';
import { changesBetween, changeVariables } from '../../system/surroundings.ts';
import { messageOf } from '../../system/text.ts';
import { Adoption, type AdoptionContext } from './adoption.ts';
import { parseArgs } from './flags.ts';
import { execArgvOf } from './node-flags.ts';
import { describeOrigin } from './origin.ts';
import { NO_PROBLEMS, type Problems, problemsOf, reportProblems } from './problems.ts';
import { checkSelection, type NamedProject, selectProjects } from './projects.ts';
import type { Reader } from './reader.ts';
import { projectPatternsOf, type SetUp, type Start } from './set-up.ts';
import { keysWhere, type Values } from './values.ts';
import { nearestMajor, versionOf } from './version.ts';

type Layer = Partial<OptionValues>;

/** With projects, these come from the top, and all else from each project. */
const FOR_THE_RUN = ['coverage', 'workers', 'shuffle', 'seed', 'silent', 'failFast', 'passWithNoTests'];
/** These come from the top too, but each command of a script has a top of its own. */
const FOR_THE_COMMAND = ['forbidOnly', 'testNamePattern'];

/** A value that tmock cannot take is no reason to refuse the run: the file was not written for tmock. */
function checked({ config, folder, path, warnings, context, coverage }: Adoption): Layer {
  const layer: Values = coverage ? { coverage } : {};
  const execArgv = [...execArgvOf(context.command), ...(config.execArgv ?? [])];
  for (const [key, value] of Object.entries({ ...config, execArgv }))
    try {
      const origin = { name: `"${key}" from ${basename(path)}`, folder, isText: false };
      if (value !== undefined && value !== null) layer[key] = OPTIONS[key as OptionKey].type(value, origin);
    } catch (error) {
      warnings.push(`${messageOf(error)} "${key}" is ignored.`);
    }
  return layer;
}

/** Reads what one start of the runner would. `isAlone` leaves its variables set, for the environments to see. */
async function read(
  { config, command }: Start,
  reader: Reader,
  shared: Omit<AdoptionContext, 'command' | 'args'>,
  globBase: string,
  isAlone: boolean,
): Promise<Adoption> {
  const args = parseArgs(command?.args.slice(command.subcommand ? 1 : 0) ?? [], reader.table);
  const top = new Adoption(config, globBase, { ...shared, command, args });
  // Workers get its flags as arguments, but for those that only compile.
  const { NODE_OPTIONS, ...variables } = command?.env ?? {};
  if (isAlone) Object.assign(process.env, variables);
  const before = { ...process.env };
  Object.assign(process.env, variables);
  await reader.read(top);
  top.checkFlags();

  // A worker may have started before the configuration set its variables.
  const changed = Object.entries(process.env).filter(([name, value]) => value !== before[name]);
  const env = { ...Object.fromEntries(changed), ...(NODE_OPTIONS && { NODE_OPTIONS }) } as Adopted['env'];
  for (const one of [top, ...top.projects]) {
    const own = {
      ...one.adopted,
      runner: config.runner.name,
      major: shared.major,
      env: { ...env, ...one.adopted?.env },
    };
    one.adopted = {
      ...own,
      pathFilters: shared.paths.length > 0 ? undefined : (own.pathFilters ?? top.adopted?.pathFilters),
    };
  }
  if (!isAlone) changeVariables(changesBetween(process.env, before));
  return top;
}

function projectOf({ name, adoption, top }: NamedProject, overrides: Layer): AdoptedProject {
  const layer = {
    ...keysWhere(checked(adoption), (key) => ![...FOR_THE_RUN, ...FOR_THE_COMMAND, 'environments'].includes(key)),
    ...keysWhere(checked(top), (key) => FOR_THE_COMMAND.includes(key)),
  };
  const { config, globBase, adopted } = adoption;
  const files = { include: config.include, exclude: config.exclude ?? [], configDir: globBase };
  return {
    name,
    settings: { ...keysWhere(layer, (key) => !(key in overrides)), ...files, adopted } as AdoptedProject['settings'],
  };
}

/** Another runner's set-up, read but not yet judged. */
export interface Reading {
  /** All that `--project` could name. */
  readonly projectNames: readonly string[];
  /** Undefined if no project is left to run. */
  readonly settings: AdoptedSettings | undefined;
  readonly problems: Problems;
}

export async function readSetUp(setUp: SetUp, reader: Reader, request: AdoptionRequest): Promise<Reading> {
  const { runner, folder, starts } = setUp;
  const overrides = { ...request.configured, ...request.given };
  const version = versionOf(runner, folder, request.recordedMajor);
  const major = nearestMajor(version.major ?? reader.table.assumedMajor, reader.table.majors);
  const { paths, cacheDir, configFile } = request;
  const globBase = configFile ? dirname(configFile) : folder;
  const shared = {
    table: reader.table,
    cwd: folder,
    paths,
    projects: overrides.project ?? [],
    major,
    version: version.text,
    transformTimeout: overrides.transformTimeout,
    cacheDir,
  };
  const tops: Adoption[] = [];
  for (const start of starts) tops.push(await read(start, reader, shared, globBase, starts.length === 1));

  const [first] = tops as [Adoption];
  const { selected: named, names: projectNames } = selectProjects(tops, shared.projects);
  if (!named) return { projectNames, settings: undefined, problems: NO_PROBLEMS };
  const projects = named.map((project) => projectOf(project, overrides));
  const used = [...new Set(named.length > 0 ? named.flatMap(({ top, adoption }) => [top, adoption]) : tops)];
  let [layer, adopted] = [checked(first), first.adopted as Adopted];
  if (projects.length > 0) {
    const globalSetups = Object.assign({}, ...used.map((one) => one.adopted?.globalSetups));
    const isKept = (key: string): boolean =>
      [...FOR_THE_RUN, 'dialect', 'pool', 'execArgv'].includes(key) ||
      (tops.length === 1 && FOR_THE_COMMAND.includes(key));
    layer = { ...keysWhere(layer, isKept), environments: Object.keys(globalSetups) };
    const limits = used.flatMap((one) => (tops.includes(one) || one.isSerial ? (checked(one).workers ?? []) : []));
    if (limits.length > 0) layer.workers = Math.min(...limits);
    adopted = { runner: runner.name, major, globalSetups, projects };
  }
  const origin = adopted.isGuess ? undefined : describeOrigin(setUp, tops, used, version, request.root);
  return {
    projectNames,
    settings: { path: first.path, folder: globBase, layer, adopted: { ...adopted, origin } },
    problems: problemsOf(setUp, used, version, overrides.allowUnsupported ?? []),
  };
}

/** Turns another runner's set-up into tmock's settings. Throws a `UsageError` if a verdict could be lost that way. */
export async function adopt(
  setUp: SetUp,
  reader: Reader,
  request: AdoptionRequest,
  moreProblemsOf: (run: AdoptedSettings) => Problems[] = () => [],
): Promise<AdoptedSettings> {
  const { settings, projectNames, problems } = await readSetUp(setUp, reader, request);
  const left = checkSelection(settings, projectPatternsOf(request), projectNames);
  reportProblems([problems, ...moreProblemsOf(left)], setUp.runner.title);
  return left;
}
