import type { RunnerCommand } from '../../system/adopted.ts';
import type { Runner } from './detection.ts';
import { isLauncher } from './script/launchers.ts';
import { type ScriptSource, type Step, stepsOf } from './script/steps.ts';
import type { Word } from './script/words.ts';

/** What a test script comes to. */
export interface TestScript {
  readonly runner: Runner | undefined;
  /** With a `problem`, the runner that the script seems to start. */
  readonly mentioned?: Runner;
  /** Each start of that runner. */
  readonly commands: readonly RunnerCommand[];
  /** The other programs that it starts, which tmock does not. */
  readonly skipped: readonly string[];
  /** Those of them that run tests beside the runner. */
  readonly otherRunners: readonly string[];
  /** Why it cannot be understood. The other fields are then empty. */
  readonly problem?: string;
}

/** Tools that start no test, whatever their arguments name. */
const NO_TESTS =
  /^(echo|printf|true|rm|rimraf|del|mkdir|mkdirp|cp|cat|shx|git|tsc|eslint|oxlint|biome|prettier|xo|(semi|ts-)?standard|jshint|tslint|codecov|coveralls)$/;
/** Those that leave nothing behind for a later step either. */
const ONLY_CHECKS =
  /^((echo|printf|true|nyc|c8|istanbul|eslint|oxlint|biome|prettier|xo|(semi|ts-)?standard|jshint|tslint)( |$)|tsc .*--noEmit)/;
/** Test runners that have no dialect, as a program and its first argument. */
const OTHER_RUNNERS =
  /^((ava|tap|tape|uvu|jasmine|karma|qunit|lab|borp|rstest|testem|wdio|wtr|web-test-runner|cucumber-js)( |$)|(playwright|bun|deno|ng) test$|cypress run$)/;
const CALLS_SCRIPTS = /(^|[\s"'(])(npm|yarn|pnpm|bun|run-[sp]|npm-run-all|turbo|lerna|nx)[\s:].*\btest/;

const NOTHING: TestScript = { runner: undefined, commands: [], skipped: [], otherRunners: [] };

const valuesOf = (words: readonly Word[]): string[] => words.map(({ value }) => value);

/** Whether the step has the words of one of the runner's `commands`. A flag among them may stand anywhere. */
function starts({ program, args }: Step, { commands }: Runner): boolean {
  const values = valuesOf(args);
  return commands.some((command) => {
    const [name, word] = command.split(' ');
    return name === program && (word === undefined || (word[0] === '-' ? values.includes(word) : values[0] === word));
  });
}

function runnerNamedIn({ text }: Step, runners: readonly Runner[]): Runner | undefined {
  const words = text.split(/[\s"'`();&|]+/).map((word) => word.replace(/^.*node_modules\/.*\/|\.[cm]?js$/g, ''));
  return runners.find(({ commands }) => commands.some((one) => one.split(' ').every((word) => words.includes(word))));
}

/** Whether a step that is not plainly a runner may still start one, as an unknown wrapper or a loop would. */
function mayHideTests(step: Step, runners: readonly Runner[]): boolean {
  if (NO_TESTS.test(step.program)) return false;
  const rest = step.args.length > 0 ? [step.program, ...valuesOf(step.args)].join(' ') : step.text;
  return (
    (CALLS_SCRIPTS.test(rest) && (step.args.length > 0 || !!step.doubt)) ||
    !!runnerNamedIn({ ...step, text: rest }, runners)
  );
}

function commandOf(
  { script, program, args, variables, nodeFlags }: Step,
  { commands }: Runner,
): Omit<RunnerCommand, 'name'> {
  const start =
    nodeFlags.length > 0
      ? ['node', ...nodeFlags.map(({ source }) => source), `node_modules/.bin/${program}`]
      : [program];
  const assignments = [...variables].map(([name, { source }]) => `${name}=${source}`);
  return {
    script,
    program,
    subcommand: /^\w/.test(args[0]?.value ?? '') && commands.includes(`${program} ${args[0]?.value}`),
    args: valuesOf(args),
    env: Object.fromEntries([...variables].map(([name, { value }]) => [name, value])),
    nodeFlags: valuesOf(nodeFlags),
    text: [...assignments, ...start, ...args.map(({ source }) => source)].filter(Boolean).join(' '),
  };
}

function nameOf({ program, args, text }: Step): string {
  if (!program) return text;
  return isLauncher(program) ? [program, ...valuesOf(args)].slice(0, 3).join(' ') : program;
}

function commandsIn(steps: readonly Step[], runner: Runner): RunnerCommand[] {
  const commands: RunnerCommand[] = [];
  let after: string | undefined;
  for (const step of steps)
    if (starts(step, runner)) {
      const number = 1 + commands.filter(({ script }) => script === step.script).length;
      commands.push({
        ...commandOf(step, runner),
        name: number === 1 ? step.script : `${step.script} #${number}`,
        after,
      });
    } else if (commands.length > 0 && !ONLY_CHECKS.test([step.program, ...valuesOf(step.args)].join(' ')))
      after ??= nameOf(step);
  return commands;
}

/**
 * Reads the script called `test`, or `text` in its place. Undefined if there is none, or it starts tmock: then it
 * says nothing of another runner.
 */
export function readTestScript(
  source: Omit<ScriptSource, 'isRunner'>,
  runners: readonly Runner[],
  text?: string,
): TestScript | undefined {
  const programs = runners.flatMap(({ commands }) => commands.map((command) => command.split(' ')[0]));
  const steps = stepsOf('test', { ...source, isRunner: (program) => programs.includes(program) }, text);
  const isTmock = ({ program, args }: Step): boolean =>
    [program, args[0]?.value ?? ''].some((word) => /(^|[\\/])tmock(\.cjs)?$/.test(word));
  if (steps.length === 0 || steps.some(isTmock)) return undefined;

  const runnerOf = (step: Step): Runner | undefined => runners.find((runner) => starts(step, runner));
  const unclear = steps.find((step) => (runnerOf(step) ? step.doubt : mayHideTests(step, runners)));
  if (unclear) {
    const why = unclear.doubt ?? `tmock does not know how ${unclear.program} starts the tests`;
    return {
      ...NOTHING,
      mentioned: steps.map(runnerOf).find(Boolean) ?? runnerNamedIn(unclear, runners),
      problem: `In "${unclear.text.trim()}", ${why}`,
    };
  }
  const runner = steps.map(runnerOf).find(Boolean);
  const others = steps.filter((step) => !runner || runnerOf(step) !== runner);
  const runsTests = (step: Step): boolean =>
    runnerOf(step) !== undefined || OTHER_RUNNERS.test(`${step.program} ${step.args[0]?.value ?? ''}`);
  return {
    runner,
    commands: runner ? commandsIn(steps, runner) : [],
    skipped: [...new Set(others.map(nameOf))].filter((name) => !/^(echo|printf|true)$/.test(name)),
    otherRunners: runner ? [...new Set(others.filter(runsTests).map(nameOf))] : [],
  };
}
