// One run of the suite under each runner.

import { mkdtempSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { readEventFile } from '../../../reporters/ndjson/read.ts';
import { Results } from '../../../reporters/results/results.ts';
import { firstLine, indent, plainText } from '../../../reporters/text/printable.ts';
import { SKIP_REASONS } from '../../../src/events.ts';
import type { Runner } from '../../dialects/common/detection.ts';
import { parseArgs } from '../../dialects/common/flags.ts';
import { packageAt, programPathFor, variablesOf } from '../../dialects/common/script/workspace.ts';
import { installedManifest } from '../../dialects/common/version.ts';
import { loadReader } from '../../dialects/folders.ts';
import type { CommandContext } from '../../run/context.ts';
import { printLine } from '../../run/terminal.ts';
import type { AdoptionOrigin, RunnerCommand } from '../../system/adopted.ts';
import { distDir } from '../../system/install.ts';
import { displayPath } from '../../system/paths.ts';
import { isFile, realpath } from '../../system/real-fs.ts';
import { messageOf, readJson, readText } from '../../system/text.ts';
import { UsageError } from '../../system/usage-error.ts';
import { type ChildOutcome, runNode } from './child.ts';
import type { Verdict } from './differences.ts';
import type { Rival } from './rivals.ts';

/** How long a runner may take to tear down after its results, or twice the time-out if that is more. */
const LEAST_LINGER_MS = 10_000;

/** What one runner made of the suite. */
export interface Side {
  readonly title: string;
  readonly verdicts: readonly Verdict[];
  /** By its exit code or, if it had to be ended, by its verdicts. */
  readonly passed: boolean;
  readonly duration: number;
  /** The end of what it printed. */
  readonly output: string;
}

/** What both runs need. */
export interface Task {
  readonly context: CommandContext;
  /** An empty folder for the results. */
  readonly scratch: string;
}

export function withOutput(problem: string, { output }: Pick<ChildOutcome, 'output'>): UsageError {
  const printed = plainText(output).trim();
  return new UsageError(`${problem}${printed && `\nThe end of its output:\n${indent(printed, '  ')}`}`.trimEnd());
}

/** A runner may fail for an error outside any test, and leave that out of its results. */
export function withUnlistedFailure(side: Side): Side {
  if (side.passed || side.verdicts.some(({ status }) => status === 'failed')) return side;
  return { ...side, verdicts: [...side.verdicts, { file: '', name: undefined, status: 'failed' }] };
}

/** The runs of several packages as one. Its output is that of the first to fail. */
export function joinSides(title: string, sides: readonly Side[]): Side {
  return {
    title,
    verdicts: sides.flatMap(({ verdicts }) => verdicts),
    passed: sides.every(({ passed }) => passed),
    duration: sides.reduce((sum, { duration }) => sum + duration, 0),
    output: (sides.find(({ passed }) => !passed) ?? sides.at(-1))?.output ?? '',
  };
}

/** What Node must be given to start the program. */
function entryOf(
  program: string,
  { packageName }: Runner,
  { folder, title }: { folder: string; title: string },
): string[] {
  if (program === 'node') return [];
  for (const manifest of [program, packageName].map((name) => name && installedManifest(name, folder))) {
    const { bin } = (manifest ? readJson(manifest) : {}) as { bin?: string | Record<string, string> };
    const entry = typeof bin === 'string' ? bin : bin?.[program];
    if (manifest && entry) return [realpath(resolve(dirname(manifest), entry))];
  }
  throw new UsageError(
    `${title} is not installed, so there is nothing to compare with. Install the project's packages.`,
  );
}

/** With no script, the runner is started in its usual way. */
function commandsOf(
  runner: Runner,
  { commands }: AdoptionOrigin,
): readonly Omit<RunnerCommand, 'script' | 'name' | 'text'>[] {
  const [program = '', ...args] = runner.commands[0]?.split(' ') ?? [];
  return commands.length > 0 ? commands : [{ program, args, subcommand: false, env: {}, nodeFlags: [] }];
}

/** Starts the project's own runner once for each time that its script does. */
export async function runTheirs({ runner, origin, major, paths, home }: Rival, task: Task): Promise<Side> {
  const { settings, startedWith, interruption } = task.context;
  const { folder } = origin;
  const title = home ? `${origin.title} in ${home.name}` : origin.title;
  const manifest = home && packageAt(folder);
  const variables = manifest ? variablesOf(manifest, startedWith.env) : programPathFor(folder, startedWith.env);
  const reader = await loadReader(runner.name);
  const comparison = await reader.comparison();
  const side = { title, verdicts: [] as Verdict[], passed: true, duration: 0, output: '' };
  for (const [index, command] of commandsOf(runner, origin).entries()) {
    const projects = origin.selections[index];
    if (!projects) continue;
    const own = command.args.slice(command.subcommand ? 1 : 0);
    const resultsFile = join(mkdtempSync(join(task.scratch, 'run-')), 'results');
    const isNamed = own.some((word) => runner.configFlags?.includes(word.split('=')[0] as string));
    const args = comparison.argsFor({
      args: parseArgs(own, reader.table),
      folder,
      configFile: isNamed ? undefined : origin.namedConfig,
      paths: paths.map((path) => displayPath(folder, path) || '.'),
      projects,
      major,
      resultsFile,
    });
    const start = [
      ...command.nodeFlags,
      ...entryOf(command.program, runner, { folder, title }),
      ...command.args.slice(0, command.subcommand ? 1 : 0),
    ];
    const env = { ...startedWith.env, ...variables, ...command.env };
    const ms = Math.max(LEAST_LINGER_MS, 2 * settings.timeout);
    const limit = comparison.streamsResults ? undefined : { isDone: () => isFile(resultsFile), ms };
    const outcome = await runNode([...start, ...args], { cwd: folder, env }, interruption, limit);
    if (interruption.signal) break;
    if (!isFile(resultsFile) || (outcome.exitCode === undefined && !outcome.lingered))
      throw withOutput(`${title} ended without giving its results, so there is nothing to compare with.`, outcome);
    if (outcome.lingered)
      printLine(
        settings,
        `${title} gave its results, but had not exited ${ms / 1000} s later, and was ended. A test may have left a server or a timer running.`,
      );
    const shown = (file: string): string => {
      const path = resolve(folder, file);
      return file && displayPath(realpath(settings.root), isFile(path) ? realpath(path) : path);
    };
    // In tmock the projects of several commands have other names.
    const projectOf = (own: string | undefined): string | undefined => {
      const name = home ? home.projects.find((one) => one === home.name || one === `${home.name}/${own}`) : own;
      return origin.commands.length <= 1 ? name : undefined;
    };
    try {
      for (const result of comparison.resultsIn(readText(resultsFile)))
        side.verdicts.push({ ...result, file: shown(result.file), project: projectOf(result.project) });
    } catch (error) {
      throw withOutput(`The results of ${title} cannot be read: ${messageOf(error)}`, outcome);
    }
    side.passed &&= outcome.lingered
      ? side.verdicts.every(({ status }) => status !== 'failed')
      : outcome.exitCode === 0;
    side.duration += outcome.duration;
    side.output = outcome.output;
  }
  return side;
}

/** Starts tmock anew, so that its time is as whole as the other's. */
export async function runOurs({ context, scratch }: Task, leftOut: readonly string[]): Promise<Side> {
  const { settings, startedWith, interruption } = context;
  const log = join(scratch, 'tmock.ndjson');
  const given = startedWith.args.toSpliced(startedWith.args.indexOf('compare'), 1);
  const projects = leftOut.length > 0 ? [...(settings.project ?? []), ...leftOut.map((name) => `!${name}`)] : [];
  const args = [
    join(distDir, 'tmock.cjs'),
    'run',
    '--output',
    `ndjson:${log}`,
    '--reporter',
    'brief',
    '--no-fail-fast',
    '--no-coverage',
    ...projects.flatMap((pattern) => ['--project', pattern]),
    ...given,
  ];
  const outcome = await runNode(args, { cwd: settings.root, env: startedWith.env }, interruption);
  const results = new Results();
  if (isFile(log) && !interruption.signal) for (const event of readEventFile(log)) results.add(event);
  if (!interruption.signal && (!results.end || (outcome.exitCode ?? 2) > 1))
    throw withOutput('tmock did not finish its run.', outcome);

  const root = realpath(settings.root);
  const verdicts = results.tests().map(({ test, status, failures, skipReason }): Verdict => {
    const path = resolve(settings.root, test.file);
    const stem = test.file
      .slice(test.file.lastIndexOf('/') + 1)
      .split('.')
      .find(Boolean);
    return {
      file: test.file && isFile(path) ? displayPath(root, realpath(path)) : test.file,
      project: test.project,
      name: test.kind === 'test' ? test.fullName : undefined,
      shortName: test.suite === stem ? test.name : undefined,
      status: status === 'passed' || status === 'failed' ? status : 'skipped',
      isBlocked: skipReason === SKIP_REASONS.setUpFailed,
      message: failures[0] && firstLine(failures[0].failure.message),
    };
  });
  return {
    title: 'tmock',
    verdicts,
    passed: outcome.exitCode === 0,
    duration: outcome.duration,
    output: outcome.output,
  };
}
