// `tmock init` at the root of a monorepo.
import { join } from 'node:path';
import { commandPrefix } from '../../run/run-start.ts';
import { settingsIn } from '../../run/stages.ts';
import { print } from '../../run/terminal.ts';
import { configFileIn } from '../../settings/config-file.ts';
import type { Settings } from '../../settings/settings.ts';
import type { Monorepo } from '../../system/adopted.ts';
import { configText } from './config-text.ts';
import { create, refuseIfConfigured } from './files.ts';
import { entriesFor } from './record.ts';
import { keeping } from './steps.ts';

/** Each package gets a configuration for its own runner, and the root one that leads to them. */
export function initMonorepo({ folder, entries, packages }: Monorepo, settings: Settings): void {
  refuseIfConfigured(settings, folder);
  const adopted = packages
    .map((home) => ({ at: home.folder, own: settingsIn(home, settings) }))
    .filter(({ own }) => own.adopted?.origin);
  const atRoot = adopted.find(({ at }) => at === folder)?.own.adopted;
  // All are made before any is written, since one may be refused.
  const files = [
    ...adopted
      .filter(({ at }) => at !== folder && !configFileIn(at))
      .map(({ at, own }) => ({ at, entries: entriesFor({ ...own, project: undefined }, at) })),
    { at: folder, entries: entriesFor({ ...settings, adopted: withoutFannedOut(atRoot) }, folder, entries) },
  ];
  for (const file of files) create(join(file.at, 'tmock.config.ts'), configText(file.entries), settings);
  const origins = adopted.flatMap(({ own }) => own.adopted?.origin ?? []);
  print(`
To finish the move from ${[...new Set(origins.map(({ title }) => title))].join(', ')}:
  1. Check that no verdict differs: ${commandPrefix(settings.root).join(' ')} compare
  2. In each package's script, replace the runner's command, flags and all, with "tmock run". Keep the other steps.
     Here, "tmock run" gives one report for all packages, and runs none of those steps.
  3. Uninstall the runners${keeping([...new Set(origins.flatMap((origin) => origin.packages))].sort())}.
     Their configurations stay, and so does whatever the tests import.
`);
}

/** The entries start these again. */
function withoutFannedOut(adopted: Settings['adopted']): Settings['adopted'] {
  const origin = adopted?.origin;
  return (
    origin && {
      ...adopted,
      origin: { ...origin, allCommands: origin.allCommands.filter(({ isFannedOut }) => !isFannedOut) },
    }
  );
}
