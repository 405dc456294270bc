import { join } from 'node:path';
import { discoverFiles } from '../../plan/discover.ts';
import type { CommandContext } from '../../run/context.ts';
import { EXIT } from '../../run/exit-codes.ts';
import { commandPrefix } from '../../run/run-start.ts';
import { print } from '../../run/terminal.ts';
import { packageFolder } from '../../settings/config-file.ts';
import type { Settings } from '../../settings/settings.ts';
import { configText, type Entry, FIRST_TEST } from './config-text.ts';
import { create, refuseIfConfigured } from './files.ts';
import { initMonorepo } from './monorepo.ts';
import { entriesFor } from './record.ts';
import { nextSteps } from './steps.ts';

/** For a project whose only sign of another runner is too weak to record a dialect by. */
const KEEPS_READING: Entry = {
  key: 'allowUnsupported',
  value: [],
  comment: "With this key, the other runner's settings in package.json are still read.",
};

function initPackage(settings: Settings): void {
  const { root, adopted } = settings;
  const origin = adopted?.origin;
  const folder = origin?.folder ?? packageFolder(root);
  refuseIfConfigured(settings, folder);
  const base = adopted ? settings.configDir : folder;
  const hasTests = discoverFiles([], { ...settings, root: base, configDir: base }).length > 0;
  const entries = origin ? entriesFor(settings, folder) : adopted ? [KEEPS_READING] : [];
  create(join(folder, 'tmock.config.ts'), configText(entries), settings);
  if (!hasTests) create(join(folder, 'first.test.ts'), FIRST_TEST, settings);
  const tmock = commandPrefix(root).join(' ');
  print(origin && hasTests ? nextSteps(origin, tmock) : `\nRun the tests with: ${tmock} run\n`);
}

/** `tmock init` */
export async function init(_operands: string[], { settings }: CommandContext): Promise<number> {
  const monorepo = settings.adopted?.monorepo;
  if (monorepo) initMonorepo(monorepo, settings);
  else initPackage(settings);
  return EXIT.passed;
}
