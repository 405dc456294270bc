import { dirname, join, resolve } from 'node:path';
import type { AdoptionRequest, OwnConfig } from '../../settings/adopter.ts';
import { packageFolder } from '../../settings/config-file.ts';
import type { RunnerCommand } from '../../system/adopted.ts';
import { loadBundle } from '../../system/bundles.ts';
import { isFile } from '../../system/real-fs.ts';
import { UsageError } from '../../system/usage-error.ts';
import { findRunnerConfig, runnerConfigAt, runnerConfigsIn } from './detect.ts';
import type { Runner, RunnerConfig } from './detection.ts';
import { mayLeadElsewhere } from './fan-out.ts';
import { scriptsIn } from './manifest.ts';
import type * as Parser from './script/parser.ts';
import type { TestScript, WholeScript } from './test-script.ts';

/** One start of a runner: the script's command, if there is one, and the configuration that it leads to. */
export interface Start {
  readonly command?: RunnerCommand;
  readonly config: RunnerConfig;
}

/** Where a project says how its tests are run. Nothing of it has been loaded yet. */
export interface SetUp {
  readonly runner: Runner;
  /** Where the runner would start. */
  readonly folder: string;
  /** At least one. */
  readonly starts: readonly Start[];
  /** Starts that stand behind a step which tmock does not run. They run only when `--project` names them. */
  readonly postponed: readonly RunnerCommand[];
  readonly script?: TestScript;
  /** As messages name it. */
  readonly scriptName: string;
  /** The configuration that `extends` or `--config` names. */
  readonly namedConfig?: string;
  /** Paths or a configuration were given to tmock, so the script does not say which files run. */
  readonly isOverruled: boolean;
  /** Set if the run has the tests of several packages. */
  readonly packageName?: string;
}

/** What a package shows of how its tests are run. */
export interface Signs {
  /** Absent if it shows no sign of another runner. */
  readonly setUp?: SetUp;
  /** Its own test script, if that was read. */
  readonly script?: WholeScript;
}

/** A configuration of tmock's own takes the place of another runner's, unless it refers to that. */
export function standsAlone({ configured, recordedMajor }: OwnConfig): boolean {
  const { extends: base, testScript, allowUnsupported } = configured ?? {};
  return configured !== undefined && !(base ?? testScript ?? allowUnsupported ?? recordedMajor);
}

export function scriptNameOf({ configured }: OwnConfig): string {
  return configured?.testScript ? '"testScript"' : 'the "test" script';
}

/** The values of `--project`. */
export function projectPatternsOf({ given, configured }: AdoptionRequest): readonly string[] {
  return given.project ?? configured?.project ?? [];
}

async function readScript(
  folder: string,
  scripts: Record<string, unknown>,
  runners: readonly Runner[],
  text?: string,
): Promise<WholeScript | undefined> {
  const { parse } = loadBundle<typeof Parser>('shell');
  return (await import('./test-script.ts')).readTestScript({ folder, scripts, env: process.env, parse }, runners, text);
}

/** What the runner reads in `folder` when it is told of no file. */
function usualConfig(runner: Runner, folder: string): RunnerConfig {
  const path = runnerConfigsIn(folder, [runner], undefined, true)[0]?.path ?? join(folder, 'package.json');
  return { runner, path, isInUse: true };
}

function startOf(command: RunnerCommand, runner: Runner, folder: string): Start {
  const named = command.args.flatMap((word, index) => {
    const [flag = '', attached] = word.split(/=(.*)/s);
    return runner.configFlags?.includes(flag) ? (attached ?? command.args[index + 1] ?? []) : [];
  });
  // Anything but a file, such as a configuration in JSON, is for the dialect to read or refuse.
  const path = named.map((name) => resolve(folder, name)).findLast(isFile);
  return { command, config: path ? { runner, path, isInUse: true } : usualConfig(runner, folder) };
}

/**
 * A project with no sign of another runner never loads the reader of scripts. `part` takes the place of the `test`
 * script, in a package that the script of another has led to.
 */
export async function findSigns(
  request: AdoptionRequest,
  runners: readonly Runner[],
  part?: TestScript,
): Promise<Signs> {
  const { root, configFile, configured = {}, recordedMajor } = request;
  const home = configFile && !configured.extends ? dirname(configFile) : root;
  const top = packageFolder(home);
  const recorded = runners.find(({ name }) => recordedMajor !== undefined && name === configured.dialect);
  const named = configured.extends ? runnerConfigAt(configured.extends, runners) : undefined;
  const found = named ?? (recorded ? usualConfig(recorded, home) : findRunnerConfig(home, top, runners));

  const own = configured.testScript;
  const folder = own ? dirname(configFile ?? root) : top;
  const scripts = scriptsIn(top);
  const words = new Set([own, ...Object.values(scripts)].join(' ').split(/[^\w-]+/));
  const isMentioned = runners.some(({ commands }) =>
    commands.some((one) => one.split(' ').every((word) => words.has(word))),
  );
  // A configuration below the package's folder is not what the package's script runs.
  const isElsewhere = !named && !own && found !== undefined && dirname(found.path) !== top;
  const mayTell = !part && scripts.test && !isElsewhere && (found || isMentioned || mayLeadElsewhere(scripts));
  const whole = own || mayTell ? await readScript(folder, scripts, runners, own) : undefined;
  const script = own ? whole : (part ?? whole);
  if (own && !whole?.runner && !whole?.packages.length)
    throw new UsageError(
      `"testScript" must start a runner that tmock knows.${script?.problem ? ` ${script.problem}.` : ''}`,
    );

  const runner = named?.runner ?? recorded ?? script?.runner ?? found?.runner ?? script?.mentioned;
  if (!runner) return { script: whole };
  const all = script?.runner === runner ? script.commands.map((command) => startOf(command, runner, folder)) : [];
  // A script that uses another configuration than the named one is about other tests.
  const relevant = named && !own ? all.filter(({ config }) => config.path === named.path) : all;
  const isAskedFor = ({ name }: RunnerCommand): boolean =>
    projectPatternsOf(request).some((one) => one === name || one.startsWith(`${name}/`));
  const starts = relevant.filter(({ command }, index) => index === 0 || !command?.after || isAskedFor(command));
  const common = {
    postponed: relevant.flatMap((start) => (starts.includes(start) ? [] : (start.command ?? []))),
    runner,
    scriptName: scriptNameOf(request),
    namedConfig: named?.path,
    isOverruled: named !== undefined || request.paths.length > 0,
  };
  if (starts.length > 0) {
    const withNamed = starts.map((start) => ({ ...start, config: named ?? start.config }));
    return { script: whole, setUp: { ...common, folder, script, starts: withNamed } };
  }
  const config = found ?? usualConfig(runner, top);
  const setUp = {
    ...common,
    folder: configFile === config.path ? root : dirname(configFile ?? config.path),
    script: named || script?.runner ? undefined : script,
    starts: [{ config }],
  };
  return { script: whole, setUp };
}
