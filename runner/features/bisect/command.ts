import { groupBy } from '../../../reporters/results/suites.ts';
import { formatFailure } from '../../../reporters/text/failure.ts';
import { indent, oneLine } from '../../../reporters/text/printable.ts';
import { styleFor } from '../../../reporters/text/style.ts';
import { plural } from '../../../reporters/text/units.ts';
import { fileEntry, fileKey, inProject, type RunEvent, type TestInfo } from '../../../src/events.ts';
import { createFilter } from '../../plan/filter.ts';
import { shuffleFiles } from '../../plan/jobs.ts';
import { collectTests } from '../../run/collect.ts';
import type { CommandContext, RunPlan } from '../../run/context.ts';
import { withEnvironments } from '../../run/environments.ts';
import { EXIT } from '../../run/exit-codes.ts';
import { planRun } from '../../run/run-plan.ts';
import { inPackage, type Stage as RunStage, stagesOf } from '../../run/stages.ts';
import { print, printError } from '../../run/terminal.ts';
import { suggestion, UsageError } from '../../system/usage-error.ts';
import { describeFinding, filterOf, nameOf } from './conclusion.ts';
import { type Finding, type Stage, search } from './search.ts';
import { Interrupted, type Step, Trials } from './trials.ts';

const MAX_CHOICES = 10;

/** By id, full name, pattern or own name, whichever is the first to fit. */
function findTarget(name: string, tests: readonly TestInfo[]): TestInfo | undefined {
  const matches = createFilter(name);
  const ways = [
    (test: TestInfo) => test.id === name,
    (test: TestInfo) => test.fullName === name,
    (test: TestInfo) => matches(test.fullName),
    (test: TestInfo) => test.name === name,
  ];
  const found = ways.map((fits) => tests.filter(fits)).find((fitting) => fitting.length > 0) ?? [];
  if (found.length <= 1) return found[0];
  const choices = found.slice(0, MAX_CHOICES).map(({ id }) => `\n  ${oneLine(id)}`);
  throw new UsageError(`"${name}" names ${found.length} tests. Give one, in this form:${choices.join('')}`);
}

/** Workers take files side by side, so a later file may run first too. A seed fixes the order, and rules that out. */
function stagesBefore(target: TestInfo, tests: readonly TestInfo[], { files, context }: RunPlan): Stage[] {
  const { shuffle, seed } = context.settings;
  const byFile = groupBy(tests, fileKey);
  const stepsOf = (file: Pick<Step, 'file' | 'project'>): Step[] =>
    byFile.get(fileKey(file)) ?? [inProject(fileEntry(file.file), file.project)];
  const order = shuffle ? shuffleFiles(files, seed) : files;
  const [own, position] = [stepsOf(target), order.map(fileKey).indexOf(fileKey(target))];
  return [
    { name: 'before it in its file', steps: own.slice(0, own.indexOf(target)) },
    { name: 'in earlier files', steps: order.slice(0, position).flatMap(stepsOf) },
    { name: 'in later files', steps: shuffle ? [] : order.slice(position + 1).flatMap(stepsOf) },
  ];
}

/** A filter cannot tell namesakes apart, and one of them may undo what was found. */
async function commandHolds(finding: Finding, trials: Trials, stages: readonly Stage[]): Promise<boolean> {
  if (finding.kind !== 'steady') return true;
  const named = [...finding.steps, trials.target];
  const selects = createFilter(filterOf(named));
  const isRun = (step: Step): boolean => named.some((one) => fileKey(one) === fileKey(step)) && selects(step.fullName);
  const namesakes = stages.flatMap(({ steps }) => steps).filter((step) => !named.includes(step) && isRun(step));
  return namesakes.length === 0 || (await trials.after([...finding.steps, ...namesakes])) !== finding.alone;
}

async function investigate(target: TestInfo, stages: readonly Stage[], plan: RunPlan): Promise<number> {
  const { settings } = plan.context;
  const trials = new Trials(target, plan.files, plan.context);
  print(`Bisecting ${nameOf(target)}${settings.shuffle ? `, shuffled, seed ${settings.seed}` : ''}\n`);
  const finding = await search(trials, stages, ({ name, steps }) =>
    print(`Trying ${plural(steps.length, 'test')} ${name}\n`),
  );
  const holds = await commandHolds(finding, trials, stages);

  print(`Done in ${plural(trials.count, 'trial')}.\n\n`);
  if (trials.failure) print(`${indent(formatFailure(trials.failure, styleFor(settings.color)), '  ')}\n`);
  if (!holds) print('Another test has the same name as one below, and hides the effect. Rename it to see that.\n');
  print(`${describeFinding(finding, target, settings).join('\n')}\n`);
  return finding.kind === 'steady' || finding.kind === 'lasting' ? EXIT.passed : EXIT.failed;
}

async function findAndInvestigate(name: string, plan: RunPlan): Promise<number> {
  const { tests, problems } = await collectTests(plan.files, plan.context, true);
  if (plan.context.interruption.signal) throw new Interrupted();
  for (const problem of problems) printError(problem);
  const target = findTarget(name, tests);
  if (target) return investigate(target, stagesBefore(target, tests, plan), plan);
  const names = tests.map(({ fullName }) => fullName);
  printError(`No test is named "${name}".${suggestion(name, names)}\n"tmock list" prints the full names.`);
  return EXIT.failed;
}

/** In a monorepo, only the tests of one package share workers and environments, so the search keeps to the target's. */
async function stageOf(name: string, { files, context }: RunPlan): Promise<RunStage> {
  const stages = stagesOf(files, context);
  const target = stages.length > 1 ? findTarget(name, (await collectTests(files, context, false)).tests) : undefined;
  const own = stages.find((stage) => target && stage.files.some((file) => fileKey(file) === fileKey(target)));
  return own ?? (stages.length === 1 ? stages[0] : undefined) ?? { home: undefined, files, context };
}

function withoutUpdate(context: CommandContext): CommandContext {
  return { ...context, settings: { ...context.settings, update: false } };
}

/** Exits with 0 if it has found the tests that decide the verdict. */
export async function bisect([name = '', ...paths]: string[], context: CommandContext): Promise<number> {
  if (context.startedWith.flags.update)
    throw new UsageError('tmock bisect has no --update: its trials fail on purpose, and would store what is wrong.');
  const whole = await planRun(paths, withoutUpdate(context));
  const { home, ...stage } = await stageOf(name, whole);
  const plan = { ...whole, files: stage.files, context: withoutUpdate(stage.context) };
  let environmentFailed = false;
  const emit = (event: RunEvent): void => {
    if (event.type !== 'testEnd' && event.type !== 'lateFailure') return;
    environmentFailed = true;
    for (const failure of event.type === 'testEnd' ? event.failures : [event.failure])
      printError(`${event.test.fullName} failed.\n${formatFailure(failure, styleFor(false))}`);
  };
  const code = await inPackage(home, () =>
    withEnvironments(plan.context, { emit, now: () => 0 }, () => findAndInvestigate(name, plan)),
  ).catch((error) => {
    if (!(error instanceof Interrupted)) throw error;
  });
  const { signal } = context.interruption;
  if (signal) return EXIT[signal];
  return code === undefined || environmentFailed ? EXIT.failed : code;
}
