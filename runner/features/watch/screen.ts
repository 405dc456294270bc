import { oneLine } from '../../../reporters/text/printable.ts';
import { styleFor } from '../../../reporters/text/style.ts';
import { plural } from '../../../reporters/text/units.ts';
import { printNote } from '../../run/terminal.ts';
import type { Settings } from '../../settings/settings.ts';
import { displayPath } from '../../system/paths.ts';

const MAX_NAMES = 3;

export interface WatchStatus {
  readonly failingFiles: number;
  /** Something else is wrong: the configuration, or the last run as a whole. */
  readonly hasFault: boolean;
  readonly filters: readonly string[];
}

export function listPaths(paths: readonly string[], { root }: Settings): string {
  const names = [...new Set(paths)].map((path) => oneLine(displayPath(root, path))).sort();
  const more = names.length > MAX_NAMES ? ` and ${names.length - MAX_NAMES} more` : '';
  return names.slice(0, MAX_NAMES).join(', ') + more;
}

export function announceRun(why: string, files: number, settings: Settings): void {
  const { bold, cyan } = styleFor(settings.color);
  printNote(settings, `\n${bold(cyan('RERUN'))} ${plural(files, 'file')}: ${why}\n\n`);
}

/** Speaks of all watched files, as the summary above it covers only those that just ran. */
export function announceWaiting({ failingFiles, hasFault, filters }: WatchStatus, settings: Settings): void {
  const { dim, green, red } = styleFor(settings.color);
  const failing = failingFiles > 0 ? `${plural(failingFiles, 'file')} failing.` : 'The last run failed.';
  const state = failingFiles > 0 || hasFault ? red(failing) : green('Nothing failing.');
  const filtered = filters.length > 0 ? `Filtered by ${oneLine(filters.join(' and '))}. Press a to clear.\n` : '';
  const keys = process.stdin.isTTY ? dim(' Press h for help, q to quit.') : '';
  printNote(settings, `\n${filtered}${state} Waiting for changes.${keys}\n`);
}
