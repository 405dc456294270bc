// The commands by which a package manager runs something in other packages.
import { join, resolve } from 'node:path';
import { loadPicomatch } from '../../../system/install.ts';
import { displayPath, isWithin } from '../../../system/paths.ts';
import { scriptsNamedBy } from './launchers.ts';
import { byFolder, selectPackages } from './selectors.ts';
import { type FlagSet, readToolArguments } from './tool-flags.ts';
import { literal, type Word } from './words.ts';
import {
  allDependenciesOf,
  findWorkspace,
  membersForYarn1,
  nameOf,
  type Package,
  packageAt,
  readSettings,
  scriptsOf,
  type Workspace,
  withNestedMembers,
} from './workspace.ts';

/** One command, to be started in another package. */
export interface Errand {
  readonly home: Package;
  readonly words: readonly Word[];
}

/** The script that starts the tool. */
export interface Caller {
  readonly home: Package;
  readonly script: string;
}

/** Undefined if the arguments lead to no other package, or are not all known here. */
export type FanOut = (args: readonly Word[], caller: Caller) => Errand[] | undefined;

const QUIET = 'silent|s quiet|q if-present';
const NPM: FlagSet = {
  switches: `${QUIET} workspaces|ws include-workspace-root|iwr foreground-scripts yes|y no`,
  valued: 'workspace|w prefix|C loglevel',
};
const PNPM: FlagSet = {
  switches: `${QUIET} recursive|r workspace-root|w include-workspace-root parallel sequential stream aggregate-output bail
    no-bail sort no-sort reverse color no-color report-summary reporter-hide-prefix no-reporter-hide-prefix fail-if-no-match`,
  valued: 'filter|F dir|C|prefix workspace-concurrency reporter loglevel',
};
const FOREACH: FlagSet = {
  switches: `all|A worktree|W recursive|R no-private verbose|v parallel|p interlaced|i topological|t topological-dev`,
  valued: 'include exclude from jobs|j',
};
const BUN: FlagSet = {
  switches: `${QUIET} workspaces parallel sequential no-exit-on-error`,
  valued: 'filter|F cwd elide-lines',
};

/** The script that a manager's words call, if they call one in every package. */
function scriptCalledBy([first, second]: readonly Word[]): string | undefined {
  if (/^(exec|x|dlx)$/.test(first?.value ?? '')) return undefined;
  return /^run(-script)?$/.test(first?.value ?? '') ? second?.value : first?.value.replace(/^t$/, 'test');
}

/** A package without the script is passed over, and so is the script that is running. */
export function inEach(
  packages: readonly Package[],
  tool: string,
  rest: readonly Word[],
  caller: Caller,
): Errand[] | undefined {
  const script = scriptCalledBy(rest);
  const has = (home: Package): boolean => scriptsNamedBy(script ?? '', Object.keys(scriptsOf(home))).length > 0;
  // Without `run`, the word may be a program or a command of the tool's.
  const mayBeOther = script === undefined || (script === rest[0]?.value && script !== 'test' && !packages.some(has));
  const isRunning = ({ folder }: Package): boolean => folder === caller.home.folder && script === caller.script;
  const homes = packages.filter((home) => (mayBeOther || has(home)) && !isRunning(home));
  return packages.length > 0 ? homes.map((home) => ({ home, words: [literal(tool), ...rest] })) : undefined;
}

function inFolder(path: string, tool: string, rest: readonly Word[], caller: Caller): Errand[] | undefined {
  const home = packageAt(resolve(caller.home.folder, path));
  return home && [{ home, words: [literal(tool), ...rest] }];
}

const npm: FanOut = (args, caller) => {
  const { flags = {}, rest = [] } = readToolArguments(args, NPM) ?? {};
  const path = flags.prefix?.at(-1);
  if (!flags.workspaces && !flags.workspace)
    return path === undefined ? undefined : inFolder(path, 'npm', rest, caller);
  const from = resolve(caller.home.folder, path ?? '');
  const workspace = findWorkspace(from, 'package.json');
  if (!workspace) return undefined;
  const { root, members } = workspace;
  const isNamed = (member: Package): boolean =>
    (flags.workspace ?? []).some(
      (one) => one === nameOf(member) || [one, `${one}/*`].some((glob) => byFolder(glob, [member], from).length > 0),
    );
  const chosen = flags.workspace ? members.filter(isNamed) : members;
  return inEach(flags['include-workspace-root'] ? [root, ...chosen] : chosen, 'npm', rest, caller);
};

function includesRoot({ root, settings }: Workspace, filters: readonly string[]): boolean {
  const inRc = (text: string): object => ({ isOn: /^\s*include-workspace-root\s*=\s*true/m.test(text) });
  // From pnpm 10, a filter can name the root.
  const isOld = /^pnpm@\d\./.test(String(root.manifest.packageManager));
  return (
    settings.includeWorkspaceRoot === true ||
    readSettings(join(root.folder, '.npmrc'), inRc)?.isOn === true ||
    (!isOld && filters.some((one) => !one.startsWith('!')))
  );
}

const pnpm: FanOut = (args, caller) => {
  const isRecursive = /^(recursive|multi|m)$/.test(args[0]?.value ?? '');
  const endsAtScript = (operands: readonly string[]): boolean =>
    operands.length > (/^(run|run-script|exec)$/.test(operands[0] ?? '') ? 1 : 0);
  const { flags = {}, rest = [] } = readToolArguments(args.slice(Number(isRecursive)), PNPM, endsAtScript) ?? {};
  const { filter = [], dir, recursive, parallel, 'workspace-root': atRoot } = flags;
  const isMany = (isRecursive && rest.length > 0) || recursive || parallel || filter.length > 0;
  const path = dir?.at(-1);
  if (!isMany && !atRoot) return path === undefined ? undefined : inFolder(path, 'pnpm', rest, caller);
  const from = resolve(caller.home.folder, path ?? '');
  const workspace = findWorkspace(from, 'pnpm-workspace.yaml');
  if (!workspace) return undefined;
  const { root, members } = workspace;
  const hasRoot = flags['include-workspace-root'] || includesRoot(workspace, filter);
  const selected = atRoot && filter.length === 0 ? [] : selectPackages(filter, [root, ...members], from);
  const chosen = selected.filter((one) => one !== root || (hasRoot && !atRoot));
  return inEach(atRoot ? [root, ...chosen] : chosen, 'pnpm', rest, caller);
};

function forEach(args: readonly Word[], all: readonly Package[], caller: Caller): Errand[] | undefined {
  const given = readToolArguments(args, FOREACH, (operands) => operands.length > 0);
  if (!given) return undefined;
  const { flags, rest } = given;
  const root = (all[0] as Package).folder;
  const matches = (globs: string[] | undefined, one: Package): boolean =>
    [nameOf(one), displayPath(root, one.folder) || '.'].some((name) => name && loadPicomatch()(globs ?? [])(name));
  const start = all.filter((one) => (flags.from ? matches(flags.from, one) : one.folder === caller.home.folder));
  const more = flags.recursive
    ? allDependenciesOf(start, all)
    : all.filter((one) => flags.all || start.some(({ folder }) => isWithin(folder, one.folder)));
  const chosen = [...new Set([...start, ...more])].filter(
    (one) =>
      (!flags.include || matches(flags.include, one)) &&
      !matches(flags.exclude, one) &&
      !(flags['no-private'] && one.manifest.private === true),
  );
  return inEach(chosen, 'yarn', rest, caller);
}

const yarn: FanOut = (args, caller) => {
  const { flags = {}, rest = [] } =
    readToolArguments(args, { switches: QUIET, valued: 'cwd' }, (all) => all.length > 0) ?? {};
  const path = flags.cwd?.at(-1);
  if (path !== undefined) return inFolder(path, 'yarn', rest, caller);
  const [command, second] = rest.map(({ value }) => value);
  const workspace = /^workspaces?$/.test(command ?? '') ? findWorkspace(caller.home.folder, 'package.json') : undefined;
  if (!workspace) return undefined;
  const all = [workspace.root, ...withNestedMembers(workspace.members)];
  const named = all.find((one) => nameOf(one) === second);
  if (command === 'workspace') return named && inFolder(named.folder, 'yarn', rest.slice(2), caller);
  if (second === 'foreach') return forEach(rest.slice(2), all, caller);
  return second === 'run' ? inEach(membersForYarn1(workspace), 'yarn', rest.slice(1), caller) : undefined;
};

const bun: FanOut = (args, caller) => {
  const { flags = {}, rest = [] } =
    readToolArguments(args, BUN, (operands) => operands.some((one) => one !== 'run')) ?? {};
  const called = rest[0]?.value === 'run' ? rest : [literal('run'), ...rest];
  const path = flags.cwd?.at(-1);
  // `bun test` is Bun's own runner, unless it is told of packages.
  if (!flags.filter && !flags.workspaces) return path === undefined ? undefined : inFolder(path, 'bun', rest, caller);
  const from = resolve(caller.home.folder, path ?? '');
  const members = findWorkspace(from, 'package.json')?.members ?? [];
  return inEach(selectPackages(flags.filter ?? [], members, from), 'bun', called, caller);
};

export const PACKAGE_MANAGERS: Readonly<Record<string, FanOut>> = { npm, pnpm, yarn, bun };
