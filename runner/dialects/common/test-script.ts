import type { RunnerCommand } from '../../system/adopted.ts';
import type { Runner } from './detection.ts';
import { type ScriptSource, type Step, stepsOf } from './script/steps.ts';
import { literal, spellCommand, type Word } from './script/words.ts';
import type { Package } from './script/workspace.ts';
import {
  argsOfTmock,
  cannotRunTests,
  mayHideTests,
  mayPrepare,
  nameOf,
  runnerNamedIn,
  runnerStartedBy,
  runsTests,
} from './step-kinds.ts';

/** What a test script comes to in one package. */
export interface TestScript {
  readonly runner: Runner | undefined;
  /** With a `problem`, the runner that the script seems to start. */
  readonly mentioned?: Runner;
  /** Each start of that runner. */
  readonly commands: readonly RunnerCommand[];
  /** The other programs that it starts, which tmock does not. */
  readonly skipped: readonly string[];
  /** Those of them that run tests, and are lost though tmock runs all that it can. */
  readonly otherRunners: readonly string[];
  /** Why it cannot be understood. The other fields are then empty. */
  readonly problem?: string;
}

/** What it comes to in its own package, and where else it leads. */
export interface WholeScript extends TestScript {
  readonly folder: string;
  /** The other packages in which it may run tests. */
  readonly packages: readonly PackageScript[];
  /** The commands that lead there. */
  readonly entries: readonly string[];
}

/** The part of a test script that runs in another package. */
export interface PackageScript {
  readonly home: Package;
  readonly script: TestScript;
  /** Set if it starts tmock: the variables that it sets for that. */
  readonly tmockVariables?: Readonly<Record<string, string>>;
}

const NOTHING: TestScript = { runner: undefined, commands: [], skipped: [], otherRunners: [] };

const valuesOf = (words: readonly Word[]): string[] => words.map(({ value }) => value);

function variablesFor({ variables }: Step): Record<string, string> {
  return Object.fromEntries([...variables].map(([name, { value }]) => [name, value]));
}

function commandOf(step: Step, { commands }: Runner): Omit<RunnerCommand, 'name'> {
  const { script, program, args, variables, nodeFlags } = step;
  const start =
    nodeFlags.length > 0
      ? [literal('node'), ...nodeFlags, literal(`node_modules/.bin/${program}`)]
      : [literal(program)];
  return {
    script,
    program,
    subcommand: /^\w/.test(args[0]?.value ?? '') && commands.includes(`${program} ${args[0]?.value}`),
    args: valuesOf(args),
    env: variablesFor(step),
    nodeFlags: valuesOf(nodeFlags),
    text: spellCommand(variables, [...start, ...args]),
    isFannedOut: step.entry !== undefined,
  };
}

function commandsIn(steps: readonly Step[], runner: Runner): RunnerCommand[] {
  const commands: RunnerCommand[] = [];
  let after: string | undefined;
  for (const step of steps)
    if (runnerStartedBy(step, [runner])) {
      const number = 1 + commands.filter(({ script }) => script === step.script).length;
      commands.push({
        ...commandOf(step, runner),
        name: number === 1 ? step.script : `${step.script} #${number}`,
        after,
      });
    } else if (commands.length > 0 && mayPrepare(step)) after ??= nameOf(step);
  return commands;
}

function namesOf(steps: readonly Step[]): string[] {
  return [...new Set(steps.map(nameOf))].filter((name) => !/^(echo|printf|true)$/.test(name));
}

/** A step that stands for all that its entry starts, where none of that runs tests. */
const isSummary = ({ program, text, entry }: Step): boolean => !program && text === entry;

/** `around` has the steps and, in their places, those of the first package that may prepare something for them. */
function scriptOf(steps: readonly Step[], runners: readonly Runner[], around = steps): TestScript {
  const runnerOf = (step: Step): Runner | undefined => runnerStartedBy(step, runners);
  const runner = steps.map(runnerOf).find(Boolean);
  const unclear = steps.find((step) => (runnerOf(step) ? step.doubt : !isSummary(step) && mayHideTests(step, runners)));
  if (unclear) {
    const why = unclear.doubt ?? `tmock does not know how ${unclear.program} starts the tests`;
    const problem = `In "${unclear.text.trim()}", ${why}`;
    return { ...NOTHING, mentioned: runner ?? runnerNamedIn(unclear.text, runners), problem };
  }
  const others = steps.filter((step) => !runner || runnerOf(step) !== runner);
  return {
    ...NOTHING,
    runner,
    commands: runner ? commandsIn(around, runner) : [],
    skipped: namesOf(others),
    otherRunners: namesOf(others.filter((step) => runsTests(step, runners))),
  };
}

function packageScriptOf(
  home: Package,
  all: readonly Step[],
  first: string,
  runners: readonly Runner[],
): PackageScript {
  const steps = all.filter((step) => step.home.folder === home.folder);
  const tmock = steps.find(argsOfTmock);
  if (!tmock) {
    const prepares = (step: Step): boolean => step.home.folder === first && !runsTests(step, runners);
    const around = all.filter((step) => steps.includes(step) || prepares(step));
    return { home, script: scriptOf(steps, runners, around) };
  }
  const isPlain = !tmock.doubt && tmock.nodeFlags.length === 0 && /^(run)?$/.test(argsOfTmock(tmock)?.join(' ') ?? '');
  const isAlone = steps.every((step) => step === tmock || !(argsOfTmock(step) || runsTests(step, runners)));
  const problem = `In "${tmock.text.trim()}", tmock has arguments, or is not the only runner. Move what they say into the package's tmock.config.ts`;
  return { home, script: isPlain && isAlone ? NOTHING : { ...NOTHING, problem }, tmockVariables: variablesFor(tmock) };
}

/**
 * Sets aside the steps of packages in which an entry has nothing to do with tests. Where that holds for all that an
 * entry reaches, as with `pnpm -r build`, one step of the first package stands for them.
 */
function sortOutChores(
  steps: readonly Step[],
  folder: string,
  runners: readonly Runner[],
): { all: Step[]; chores: Step[] } {
  const mayTest = (step: Step): boolean =>
    runsTests(step, runners) ||
    argsOfTmock(step) !== undefined ||
    mayHideTests(step, runners) ||
    (step.home.folder !== folder && /\btest/.test([step.text, ...step.within].join(' ')) && !cannotRunTests(step));
  const testing = steps.filter(mayTest);
  const [all, chores]: [Step[], Step[]] = [[], []];
  for (const step of steps) {
    const { entry, home } = step;
    const related = testing.filter((one) => one.entry === entry);
    if (entry === undefined || related.some((one) => one.home.folder === home.folder)) all.push(step);
    else if (related.length > 0) chores.push(step);
    else if (all.at(-1)?.entry !== entry)
      all.push({ ...step, home: { folder, manifest: {} }, program: '', args: [], text: entry });
  }
  return { all, chores };
}

/**
 * Reads the script called `test`, or `text` in its place. Undefined if there is none, or it starts tmock: then it
 * says nothing of another runner.
 */
export function readTestScript(
  source: Omit<ScriptSource, 'isRunner'>,
  runners: readonly Runner[],
  text?: string,
): WholeScript | undefined {
  const { folder } = source;
  const programs = runners.flatMap(({ commands }) => commands.map((command) => command.split(' ')[0]));
  const found = stepsOf('test', { ...source, isRunner: (program) => programs.includes(program) }, text);
  const { all, chores } = sortOutChores(found, folder, runners);
  const steps = all.filter(({ home }) => home.folder === folder);
  if (all.length === 0 || steps.some(argsOfTmock)) return undefined;

  const script = scriptOf(steps, runners);
  if (script.problem) return { ...script, folder, packages: [], entries: [] };
  const elsewhere = all.filter((step) => !steps.includes(step));
  const fannedOut = all.filter((step) => !steps.includes(step) || runsTests(step, runners));
  const homes = new Map(elsewhere.map(({ home }) => [home.folder, home]));
  return {
    ...script,
    folder,
    skipped: [...new Set([...script.skipped, ...namesOf(chores)])],
    // With no runner of its own, only the configuration is read, and nothing is claimed of the script.
    otherRunners: script.runner || homes.size > 0 ? script.otherRunners : [],
    packages: [...homes.values()].map((home) => packageScriptOf(home, all, folder, runners)),
    entries: [...new Set(fannedOut.flatMap(({ entry }) => entry ?? []))],
  };
}
