// The files that `tmock init` writes, and those that it must not.
import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { causeOf } from '../../../reporters/output/report-error.ts';
import { print } from '../../run/terminal.ts';
import { CONFIG_NAMES, configFileIn } from '../../settings/config-file.ts';
import type { Settings } from '../../settings/settings.ts';
import { displayPath } from '../../system/paths.ts';
import { UsageError } from '../../system/usage-error.ts';

/** A new file would take the place of any of these, also of one that it does not overwrite. */
export function refuseIfConfigured({ configFile, root, adopted }: Settings, folder: string): void {
  const isOwn = configFile !== undefined && (!adopted || CONFIG_NAMES.includes(basename(configFile)));
  const existing = configFileIn(folder) ?? (isOwn && configFile);
  if (existing)
    throw new UsageError(`${displayPath(root, existing)} configures tmock already, so nothing was written.`);
}

export function create(path: string, text: string, { root }: Settings): void {
  try {
    writeFileSync(path, text, { flag: 'wx' });
  } catch (error) {
    const exists = (error as NodeJS.ErrnoException).code === 'EEXIST';
    throw new UsageError(`Cannot write ${displayPath(root, path)}: ${exists ? 'it exists' : causeOf(error)}.`);
  }
  print(`Wrote ${displayPath(root, path)}.\n`);
}
