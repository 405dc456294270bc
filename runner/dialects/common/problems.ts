// What the user is warned of in an adoption, and what stops it.
import { basename } from 'node:path';
import { UsageError } from '../../system/usage-error.ts';
import type { Adoption, Refusal } from './adoption.ts';
import { quote } from './script/quote.ts';
import type { SetUp } from './set-up.ts';
import type { TestScript } from './test-script.ts';
import { sentenceList } from './values.ts';
import type { RunnerVersion } from './version.ts';

export interface Problems {
  /** Those that nothing has lifted. */
  readonly refusals: readonly Refusal[];
  readonly warnings: readonly string[];
}

export const NO_PROBLEMS: Problems = { refusals: [], warnings: [] };

const capitalised = (text: string): string => text.replace(/^./, (first) => first.toUpperCase());

/** For the tests of a script that tmock would not run. */
export function scriptRefusals(
  { runner, problem, otherRunners }: TestScript,
  scriptName = 'the "test" script',
): Refusal[] {
  const subject = capitalised(scriptName);
  if (problem) return [{ name: 'script', text: `${subject} cannot be understood. ${problem}.` }];
  const text = (name: string): string =>
    `${subject}${runner ? ' also' : ''} runs tests with ${name}, which tmock would leave out.`;
  return otherRunners.map((name) => ({ name, text: text(name) }));
}

function versionWarnings({ runner }: SetUp, { context }: Adoption, { major }: RunnerVersion): string[] {
  const { majors } = context.table;
  if (major === undefined || majors.length === 0 || majors.includes(major)) return [];
  return [
    `${runner.title} ${major} is a major version that tmock does not know. It knows ${sentenceList(majors)}, and behaves as ${context.major}.`,
  ];
}

function postponedWarnings({ postponed, scriptName, packageName }: SetUp): string[] {
  return postponed.map(
    ({ text, after, name }) =>
      `Left out: "${text}" comes after ${after} in ${scriptName}, which tmock does not run. Run that, then pass --project ${quote(packageName ? `${packageName}/${name}` : name)}.`,
  );
}

/** Makes a warning of each refusal that is `allowed`, where `typecheck` also lifts `test.typecheck`. */
export function lifting(refusals: readonly Refusal[], allowed: readonly string[] | 'all'): Problems {
  const isLifted = ({ name }: Refusal): boolean =>
    allowed === 'all' || allowed.some((given) => given.replace(/^-+/, '') === name || name.endsWith(`.${given}`));
  return {
    refusals: refusals.filter((one) => !isLifted(one)),
    warnings: refusals.filter(isLifted).map(({ text }) => text),
  };
}

export function problemsOf(
  setUp: SetUp,
  adoptions: readonly Adoption[],
  version: RunnerVersion,
  allowed: readonly string[],
): Problems {
  const { script, scriptName, runner, isOverruled } = setUp;
  const startsOne = script?.runner ?? script?.mentioned;
  const ofScript = lifting(
    script && startsOne ? scriptRefusals(script, scriptName) : [],
    isOverruled ? 'all' : allowed,
  );
  const ofConfig = lifting(
    adoptions.flatMap(({ refusals }) => refusals),
    allowed,
  );
  const startsNone = script && !startsOne && (script.problem || script.skipped.length > 0);
  const first = adoptions[0] as Adoption;
  const isNamed = first.isInUse || runner.configFile?.test(basename(first.path));
  const warnings = [
    ...versionWarnings(setUp, first, version),
    ...(startsNone && isNamed && !isOverruled
      ? [
          `${capitalised(scriptName)} does not start ${runner.title} itself, so tmock cannot understand it, and takes nothing from it.`,
        ]
      : []),
    ...(isOverruled || first.context.projects.some((name) => !name.startsWith('!')) ? [] : postponedWarnings(setUp)),
    ...ofScript.warnings,
    ...ofConfig.warnings,
    ...adoptions.flatMap(({ warnings }) => warnings),
  ];
  return { refusals: [...ofScript.refusals, ...ofConfig.refusals], warnings };
}

/** Prints the warnings, or throws a `UsageError` that names every refusal. `judge` is what gives the right verdicts. */
export function reportProblems(all: readonly Problems[], judge: string): void {
  const refusals = all.flatMap((one) => one.refusals);
  if (refusals.length > 0) {
    const flags = [...new Set(refusals.map(({ name }) => `--allow-unsupported ${quote(name)}`))];
    const projects = new Set(refusals.map(({ project }) => project));
    const leaveOut = [...projects].map((name) => `--project ${quote(`!${name}`)}`).join(' ');
    const lines = [
      `This suite would not get the verdicts that ${judge} gives it.`,
      ...new Set(refusals.map(({ text }) => `  ${text}`)),
      ...(projects.has(undefined) ? [] : [`To run the other projects, pass ${leaveOut}.`]),
      `To run it all the same, pass ${flags.join(' ')}, or set "allowUnsupported".`,
    ];
    throw new UsageError(lines.join('\n'));
  }
  for (const warning of new Set(all.flatMap(({ warnings }) => warnings)))
    process.stderr.write(`tmock: warning: ${warning}\n`);
}
