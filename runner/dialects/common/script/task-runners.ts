// Tools that run a script in each package of a monorepo.
import { join } from 'node:path';
import stripJsonComments from 'strip-json-comments';
import { loadPicomatch } from '../../../system/install.ts';
import { type Errand, type FanOut, inEach } from './package-managers.ts';
import { selectPackages } from './selectors.ts';
import { type FlagSet, readToolArguments } from './tool-flags.ts';
import { literal, UnknownValue, type Word } from './words.ts';
import {
  allDependenciesOf,
  allDependentsOf,
  dependenciesOf,
  findWorkspace,
  nameOf,
  type Package,
  readSettings,
  scriptsOf,
  type Workspace,
} from './workspace.ts';

const TURBO: FlagSet = {
  switches:
    'only parallel continue force no-cache remote-only daemon no-daemon summarize color no-color no-update-notifier',
  valued: 'filter|F concurrency cache cache-dir env-mode output-logs log-order log-prefix ui team token api',
};
const LERNA: FlagSet = {
  switches: `no-private include-dependencies include-dependents stream parallel bail no-bail no-prefix no-sort no-progress
    reject-cycles verbose skip-nx-cache`,
  valued: 'scope ignore concurrency npm-client loglevel',
};

/** A task of `turbo.json`. */
interface Task {
  readonly dependsOn?: readonly string[];
  readonly with?: readonly string[];
}

function readJsonc(folder: string, ...names: string[]): Readonly<Record<string, unknown>> | undefined {
  const parse = (text: string): unknown => JSON.parse(stripJsonComments(text, { trailingCommas: true }));
  return names.map((name) => readSettings(join(folder, name), parse)).find(Boolean);
}

function tasksIn({ folder }: Package): Readonly<Record<string, Task | undefined>> {
  const { tasks, pipeline } = readJsonc(folder, 'turbo.json', 'turbo.jsonc') ?? {};
  return Object(tasks ?? pipeline);
}

/** The tasks that Turborepo runs for those that it is asked for, each after what it depends on. */
class TaskGraph {
  readonly errands: Errand[] = [];
  readonly #workspace: Workspace;
  readonly #shared: Readonly<Record<string, Task | undefined>>;
  readonly #seen = new Set<string>();

  /** `argsOf` gives what a task's script is called with, or undefined to leave the task out. */
  constructor(
    workspace: Workspace,
    readonly argsOf: (task: string) => readonly Word[] | undefined,
  ) {
    this.#workspace = workspace;
    this.#shared = tasksIn(workspace.root);
  }

  /** `id` is a task's name, perhaps after `^` for the dependencies of `from`, or after a package's name and `#`. */
  add(id: string, from: Package): void {
    const { root, members } = this.#workspace;
    const [, owner, name = id] = /^(\^|.+#)(.+)$/.exec(id) ?? [];
    const named = owner === '//#' ? [root] : members.filter((one) => `${nameOf(one)}#` === owner);
    for (const home of owner === '^' ? dependenciesOf(from, members) : owner ? named : [from]) this.#visit(home, name);
  }

  #visit(home: Package, name: string): void {
    const [key, args, task] = [`${home.folder}\0${name}`, this.argsOf(name), this.#definitionOf(home, name)];
    if (this.#seen.has(key) || !args || !task) return;
    this.#seen.add(key);
    for (const id of [...(task.dependsOn ?? []), ...(task.with ?? [])]) this.add(id, home);
    if (Object.hasOwn(scriptsOf(home), name))
      this.errands.push({ home, words: [...['npm', 'run', name].map(literal), ...args] });
  }

  #definitionOf(home: Package, name: string): Task | undefined {
    if (home === this.#workspace.root) return this.#shared[`//#${name}`];
    const [inherited, own] = [this.#shared[`${nameOf(home)}#${name}`] ?? this.#shared[name], tasksIn(home)[name]];
    if (!own) return inherited;
    const listOf = (key: keyof Task): readonly string[] =>
      (own[key] ?? ['$TURBO_EXTENDS$']).flatMap((id) => (id === '$TURBO_EXTENDS$' ? (inherited?.[key] ?? []) : id));
    return { dependsOn: listOf('dependsOn'), with: listOf('with') };
  }
}

function splitAtDashes(words: readonly Word[]): [operands: string[], handedOn: Word[]] {
  const end = words.findIndex(({ value }) => value === '--');
  return [words.slice(0, end < 0 ? undefined : end).map(({ value }) => value), end < 0 ? [] : words.slice(end)];
}

const turbo: FanOut = (args, { home }) => {
  const given = readToolArguments(args, TURBO);
  const workspace = given && findWorkspace(home.folder, 'pnpm-workspace.yaml', 'package.json');
  if (!given || workspace?.root.folder !== home.folder) return undefined;
  const [operands, handedOn] = splitAtDashes(given.rest);
  const ids = operands.slice(operands[0] === 'run' ? 1 : 0);
  const isAsked = (task: string): boolean => ids.some((id) => id === task || id.endsWith(`#${task}`));
  const graph = new TaskGraph(workspace, (task) => (isAsked(task) ? handedOn : given.flags.only ? undefined : []));
  const selectors = (given.flags.filter ?? []).map((one) => one.replace(/^(!?)\/\/$/, '$1.'));
  for (const one of selectPackages(selectors, [workspace.root, ...workspace.members], home.folder))
    for (const id of ids) graph.add(id, one);
  return graph.errands.length > 0 ? graph.errands : undefined;
};

/** Lerna has Nx run its scripts, whose settings may add tasks that only Nx can list. */
function refuseNxTasks({ root }: Workspace, script: string): void {
  const { dependsOn } = Object(Object(readJsonc(root.folder, 'nx.json')?.targetDefaults)[script]);
  const others = [dependsOn].flat().filter((one) => one !== script && one !== `^${script}`);
  if (/\btest/.test(JSON.stringify(others))) throw new UnknownValue(`nx.json makes "${script}" depend on other tests`);
}

const lerna: FanOut = (args, caller) => {
  const given = readToolArguments(args, LERNA);
  const { folder } = caller.home;
  const settings = given && readJsonc(folder, 'lerna.json');
  const workspace = settings && findWorkspace(folder, 'lerna.json', 'pnpm-workspace.yaml', 'package.json');
  if (!given || !workspace) return undefined;
  const [[command = '', ...operands], handedOn] = splitAtDashes(given.rest);
  const options = { ...settings, ...Object(settings?.command)[command], ...given.flags };
  const { members } = workspace;
  const matches = (globs: unknown, one: Package): boolean =>
    loadPicomatch()([globs ?? []].flat().map(String))(nameOf(one));
  const named = members.filter(
    (one) =>
      (!options.scope || matches(options.scope, one)) &&
      !matches(options.ignore, one) &&
      !((options['no-private'] || options.private === false) && one.manifest.private),
  );
  const above = options['include-dependents'] ? allDependentsOf(named, members) : [];
  const below = options['include-dependencies'] ? allDependenciesOf([...named, ...above], members) : [];
  const chosen = members.filter((one) => [...named, ...above, ...below].includes(one));
  if (command === 'exec')
    return inEach(chosen, 'npm', [...['exec', '--', ...operands].map(literal), ...handedOn.slice(1)], caller);
  const [script, ...more] = operands;
  if (command !== 'run' || script === undefined || more.length > 0) return undefined;
  return script.split(',').flatMap((name) => {
    refuseNxTasks(workspace, name);
    return inEach(chosen, 'npm', [literal('run'), literal(name), ...handedOn], caller) ?? [];
  });
};

export const TASK_RUNNERS: Readonly<Record<string, FanOut>> = { turbo, lerna };
