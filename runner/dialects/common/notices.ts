// What the user is told about an adoption.
import { basename } from 'node:path';
import type { AdoptionOrigin } from '../../system/adopted.ts';
import { displayPath } from '../../system/paths.ts';
import { UsageError } from '../../system/usage-error.ts';
import type { Adoption, Refusal } from './adoption.ts';
import { readManifest } from './manifest.ts';
import { selectionFor } from './projects.ts';
import { quote } from './script/quote.ts';
import type { SetUp } from './set-up.ts';
import type { RunnerVersion } from './version.ts';

function sentenceList(items: readonly unknown[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

const capitalised = (text: string): string => text.replace(/^./, (first) => first.toUpperCase());

function scriptRefusals({ script, scriptName }: SetUp): Refusal[] {
  const subject = capitalised(scriptName);
  if (script?.problem && script.mentioned)
    return [{ name: 'script', text: `${subject} cannot be understood. ${script.problem}.` }];
  const text = (name: string): string => `${subject} also runs tests with ${name}, which tmock would leave out.`;
  return (script?.otherRunners ?? []).map((name) => ({ name, text: text(name) }));
}

function versionWarnings({ runner }: SetUp, { context }: Adoption, { major }: RunnerVersion): string[] {
  const { majors } = context.table;
  if (major === undefined || majors.length === 0 || majors.includes(major)) return [];
  return [
    `${runner.title} ${major} is a major version that tmock does not know. It knows ${sentenceList(majors)}, and behaves as ${context.major}.`,
  ];
}

function postponedWarnings({ postponed, scriptName }: SetUp): string[] {
  return postponed.map(
    ({ text, after, name }) =>
      `Left out: "${text}" comes after ${after} in ${scriptName}, which tmock does not run. Run that, then pass --project ${quote(name)}.`,
  );
}

/** `typecheck` also lifts `test.typecheck`. */
function isLifted({ name }: Refusal, allowed: readonly string[]): boolean {
  return allowed.some((given) => given.replace(/^-+/, '') === name || name.endsWith(`.${given}`));
}

/** Prints the warnings. Throws a `UsageError` that names every refusal that `allowed` does not lift. */
export function reportProblems(
  setUp: SetUp,
  adoptions: readonly Adoption[],
  version: RunnerVersion,
  allowed: readonly string[],
): void {
  const { script, scriptName, runner, isOverruled } = setUp;
  const fromScript = scriptRefusals(setUp);
  const all = [...fromScript, ...adoptions.flatMap(({ refusals }) => refusals)];
  const standing = all.filter((one) => !isLifted(one, allowed) && !(isOverruled && fromScript.includes(one)));
  if (standing.length > 0) {
    const flags = [...new Set(standing.map(({ name }) => `--allow-unsupported ${quote(name)}`))];
    const projects = new Set(standing.map(({ project }) => project));
    const leaveOut = [...projects].map((name) => `--project ${quote(`!${name}`)}`).join(' ');
    const lines = [
      `This suite would not get the verdicts that ${runner.title} gives it.`,
      ...new Set(standing.map(({ text }) => `  ${text}`)),
      ...(projects.has(undefined) ? [] : [`To run the other projects, pass ${leaveOut}.`]),
      `To run it all the same, pass ${flags.join(' ')}, or set "allowUnsupported".`,
    ];
    throw new UsageError(lines.join('\n'));
  }
  const startsNone = script && !script.runner && !script.mentioned && (script.problem || script.skipped.length > 0);
  const warnings = [
    ...versionWarnings(setUp, adoptions[0] as Adoption, version),
    ...(startsNone && adoptions[0]?.isInUse && !isOverruled
      ? [
          `${capitalised(scriptName)} does not start ${runner.title} itself, so tmock cannot understand it, and takes nothing from it.`,
        ]
      : []),
    ...(isOverruled || adoptions[0]?.context.projects.some((name) => !name.startsWith('!'))
      ? []
      : postponedWarnings(setUp)),
    ...all.map(({ text }) => text),
    ...adoptions.flatMap(({ warnings }) => warnings),
  ];
  for (const warning of new Set(warnings)) process.stderr.write(`tmock: warning: ${warning}\n`);
}

/** What was read, for the run's first line and for `tmock compare` and `tmock init`. */
export function describeOrigin(
  { runner, folder, starts, postponed, script, scriptName, namedConfig }: SetUp,
  tops: readonly Adoption[],
  used: readonly Adoption[],
  version: RunnerVersion,
  root: string,
): AdoptionOrigin {
  const saysAnything = ({ path }: Adoption): boolean =>
    basename(path) !== 'package.json' || readManifest(path)[runner.manifestKey ?? ''] !== undefined;
  const commands = starts.flatMap(({ command }) => command ?? []);
  const files = tops.filter(saysAnything).map(({ path }) => displayPath(root, path));
  const sources = [...(commands.length > 0 ? [scriptName] : []), ...new Set(files)];
  const title = [runner.title, version.text].filter(Boolean).join(' ');
  const left = [...(script?.skipped ?? []), ...postponed.map(({ text }) => `"${text}"`)];
  const skipped = commands.length > 0 && left.length > 0 ? ` Not run: ${left.join(', ')}.` : '';
  return {
    title,
    summary: `Adopted ${title} ${sources.length > 0 ? `from ${sentenceList(sources)}` : 'with its defaults'}.${skipped}`,
    folder,
    commands,
    allCommands: (script?.commands ?? []).filter((one) => commands.includes(one) || postponed.includes(one)),
    selections: tops.map((top) => selectionFor(top, tops, used)),
    isScriptUnread: script?.mentioned !== undefined,
    namedConfig,
    skipped: commands.length > 0 ? (script?.skipped ?? []) : [],
    packages: [...new Set(used.flatMap(({ packages }) => [...packages]))].sort(),
  };
}
