// What a step of a script has to do with tests.
import type { Runner } from './detection.ts';
import { isLauncher } from './script/launchers.ts';
import type { Step } from './script/steps.ts';

/** Tools that start no test, whatever their arguments name. */
const NO_TESTS =
  /^(echo|printf|true|rm|rimraf|del|mkdir|mkdirp|cp|cat|shx|git|tsc|eslint|oxlint|biome|prettier|xo|(semi|ts-)?standard|jshint|tslint|codecov|coveralls)$/;
/** Tools that write what a later start may test, and the words by which a command or a script says that it does. */
const BUILDERS =
  /^(tsc|tsup|tsdown|unbuild|microbundle|rollup|rolldown|webpack|esbuild|parcel|babel|swc|make|gulp|grunt)$/;
const BUILDING = /\b(pre|post|re)?(build|bundle|compile|generate|codegen|pack)\b/i;
/** Test runners that have no dialect, as a program and its first argument. */
const OTHER_RUNNERS =
  /^((ava|tap|tape|uvu|jasmine|karma|qunit|lab|borp|rstest|testem|wdio|wtr|web-test-runner|cucumber-js)( |$)|(playwright|bun|deno|ng) test$|cypress run$)/;
const CALLS_SCRIPTS = /(^|[\s"'(])(npm|yarn|pnpm|bun|run-[sp]|npm-run-all|turbo|lerna|nx)[\s:].*\btest/;

function wordsOf({ program, args }: Step): string[] {
  return [program, ...args.map(({ value }) => value)];
}

/** The runner that has the step's words as one of its `commands`. A flag among them may stand anywhere. */
export function runnerStartedBy(step: Step, runners: readonly Runner[]): Runner | undefined {
  const [program, ...values] = wordsOf(step);
  const fits = (command: string): boolean => {
    const [name, word] = command.split(' ');
    return name === program && (word === undefined || (word[0] === '-' ? values.includes(word) : values[0] === word));
  };
  return runners.find(({ commands }) => commands.some(fits));
}

export function runnerNamedIn(text: string, runners: readonly Runner[]): Runner | undefined {
  const words = text.split(/[\s"'`();&|]+/).map((word) => word.replace(/^.*node_modules\/.*\/|\.[cm]?js$/g, ''));
  return runners.find(({ commands }) => commands.some((one) => one.split(' ').every((word) => words.includes(word))));
}

/** The arguments of a step that starts tmock. */
export function argsOfTmock(step: Step): string[] | undefined {
  const words = wordsOf(step);
  const place = words.slice(0, 2).findIndex((word) => /(^|[\\/])tmock(\.cjs)?$/.test(word));
  return place < 0 ? undefined : words.slice(place + 1);
}

/** Whether it starts a test runner, with a dialect or without. */
export function runsTests(step: Step, runners: readonly Runner[]): boolean {
  const [program, first = ''] = wordsOf(step);
  return runnerStartedBy(step, runners) !== undefined || OTHER_RUNNERS.test(`${program} ${first}`);
}

export function cannotRunTests({ program }: Step): boolean {
  return NO_TESTS.test(program);
}

/** Whether a later step may need its work. In doubt it does not: a start that runs too early fails, and loses no test. */
export function mayPrepare(step: Step): boolean {
  const words = wordsOf(step);
  if (BUILDERS.test(step.program)) return !words.includes('--noEmit');
  return !cannotRunTests(step) && BUILDING.test([step.text, ...words, step.script].join(' '));
}

/** Whether a step that is not plainly a runner may still start one, as an unknown wrapper or a loop would. */
export function mayHideTests(step: Step, runners: readonly Runner[]): boolean {
  // The build of another package may name a runner, as in `--external vitest`.
  const isBuild = step.entry !== undefined && step.within.some((script) => /\bbuild/.test(script));
  if (isBuild || cannotRunTests(step)) return false;
  const rest = step.args.length > 0 ? wordsOf(step).join(' ') : step.text;
  return (CALLS_SCRIPTS.test(rest) && (step.args.length > 0 || !!step.doubt)) || !!runnerNamedIn(rest, runners);
}

/** As messages name it. */
export function nameOf(step: Step): string {
  if (!step.program) return step.text;
  return isLauncher(step.program) ? wordsOf(step).slice(0, 3).join(' ') : step.program;
}
