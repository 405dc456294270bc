import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { causeOf } from '../../../reporters/output/report-error.ts';
import { quote } from '../../dialects/common/script/quote.ts';
import { discoverFiles } from '../../plan/discover.ts';
import type { CommandContext } from '../../run/context.ts';
import { EXIT } from '../../run/exit-codes.ts';
import { commandPrefix } from '../../run/run-start.ts';
import { print } from '../../run/terminal.ts';
import { CONFIG_NAMES, packageFolder } from '../../settings/config-file.ts';
import type { Settings } from '../../settings/settings.ts';
import type { AdoptionOrigin } from '../../system/adopted.ts';
import { displayPath } from '../../system/paths.ts';
import { isFile } from '../../system/real-fs.ts';
import { readJson } from '../../system/text.ts';
import { UsageError } from '../../system/usage-error.ts';
import { configText, type Entry, FIRST_TEST } from './config-text.ts';

/** For a project whose only sign of another runner is too weak to record a dialect by. */
const KEEPS_READING: Entry = {
  key: 'allowUnsupported',
  value: [],
  comment: "With this key, the other runner's settings in package.json are still read.",
};

/** A new file would take the place of any of these, also of one that it does not overwrite. */
function refuseIfConfigured({ configFile, root, adopted }: Settings, folder: string): void {
  const manifest = join(folder, 'package.json');
  const hasKey = isFile(manifest) && (readJson(manifest) as { tmock?: unknown } | null)?.tmock !== undefined;
  const isOwn = configFile !== undefined && (!adopted || CONFIG_NAMES.includes(basename(configFile)));
  const existing =
    CONFIG_NAMES.map((name) => join(folder, name)).find(isFile) ?? (hasKey ? manifest : isOwn && configFile);
  if (existing)
    throw new UsageError(`${displayPath(root, existing)} configures tmock already, so nothing was written.`);
}

function create(path: string, text: string, { root }: Settings): void {
  try {
    writeFileSync(path, text, { flag: 'wx' });
  } catch (error) {
    const exists = (error as NodeJS.ErrnoException).code === 'EEXIST';
    throw new UsageError(`Cannot write ${displayPath(root, path)}: ${exists ? 'it exists' : causeOf(error)}.`);
  }
  print(`Wrote ${displayPath(root, path)}.\n`);
}

/** All that would be lost with the test script and the runner's package. */
function entriesFor(
  origin: AdoptionOrigin,
  { adopted, allowUnsupported, project, configFile }: Settings,
  folder: string,
): Entry[] {
  const { runner, major } = adopted ?? {};
  // A start that waits for another step must go on waiting for it.
  const commands = origin.allCommands.flatMap(({ text, after }, index, all) =>
    after && !all[index - 1]?.after ? [quote(after), text] : text,
  );
  const named = origin.namedConfig ?? (major === undefined && commands.length === 0 ? configFile : undefined);
  return [
    {
      key: 'dialect',
      value: [runner, major].filter((part) => part !== undefined).join('@'),
      comment: 'Tests behave as under this runner, whose configuration is still read.',
    },
    { key: 'extends', value: named && `./${displayPath(folder, named)}` },
    {
      key: 'testScript',
      value: commands.join(' && ') || undefined,
      comment: 'What the "test" script said. Its flags, paths and variables hold; it is never run.',
    },
    { key: 'project', value: project },
    { key: 'allowUnsupported', value: allowUnsupported },
  ];
}

function nextSteps({ title, skipped, packages, allCommands }: AdoptionOrigin, tmock: string): string {
  const others = skipped.length > 0 ? ` Keep its other steps: ${skipped.join(', ')}.` : '';
  const later = allCommands.flatMap(({ after, text }, index) =>
    after ? `\n     In place of "${text}", write: tmock run --project 'test #${index + 1}'` : [],
  );
  const kept =
    packages.length > 0 ? `, but keep these in devDependencies, as tmock loads them: ${packages.join(', ')}` : '';
  return `
To finish the move from ${title}:
  1. Check that no verdict differs: ${tmock} compare
  2. In the "test" script, replace its command, flags and all, with "tmock run".${others}${later.join('')}
  3. Uninstall it${kept}.
     Its configuration stays, and so does whatever the tests import.
`;
}

/** `tmock init` */
export async function init(_operands: string[], { settings }: CommandContext): Promise<number> {
  const { root, adopted } = settings;
  const origin = adopted?.origin;
  const folder = origin?.folder ?? packageFolder(root);
  refuseIfConfigured(settings, folder);
  if (origin?.isScriptUnread)
    throw new UsageError(
      'The "test" script cannot be understood, so it cannot be recorded. Make it start the runner plainly, and try again.',
    );
  const base = adopted ? settings.configDir : folder;
  const hasTests = discoverFiles([], { ...settings, root: base, configDir: base }).length > 0;
  const entries = origin ? entriesFor(origin, settings, folder) : adopted ? [KEEPS_READING] : [];
  create(join(folder, 'tmock.config.ts'), configText(entries), settings);
  if (!hasTests) create(join(folder, 'first.test.ts'), FIRST_TEST, settings);
  const tmock = commandPrefix(root).join(' ');
  print(origin && hasTests ? nextSteps(origin, tmock) : `\nRun the tests with: ${tmock} run\n`);
  return EXIT.passed;
}
