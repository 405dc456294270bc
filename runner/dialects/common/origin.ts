// Where an adopted set-up comes from.
import { basename } from 'node:path';
import type { AdoptionOrigin } from '../../system/adopted.ts';
import { displayPath } from '../../system/paths.ts';
import type { Adoption } from './adoption.ts';
import { readManifest } from './manifest.ts';
import { selectionFor } from './projects.ts';
import type { SetUp } from './set-up.ts';
import { sentenceList } from './values.ts';
import type { RunnerVersion } from './version.ts';

/** The end of a run's first line. */
export function notRun(steps: readonly string[]): string {
  return steps.length > 0 ? ` Not run: ${[...new Set(steps)].join(', ')}.` : '';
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
  const skipped = notRun(commands.length > 0 ? left : []);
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
