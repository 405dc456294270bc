// What a configuration must say for a suite to run as before, once its script is changed and its runner is gone.
import { quote } from '../../dialects/common/script/quote.ts';
import type { Settings } from '../../settings/settings.ts';
import type { AdoptionOrigin } from '../../system/adopted.ts';
import { displayPath } from '../../system/paths.ts';
import { UsageError } from '../../system/usage-error.ts';
import type { Entry } from './config-text.ts';

function commandsOf(origin: AdoptionOrigin | undefined): string[] {
  if (origin?.isScriptUnread)
    throw new UsageError(
      'The "test" script cannot be understood, so it cannot be recorded. Make it start the runner plainly, and try again.',
    );
  // A start that waits for another step must go on waiting for it.
  return (origin?.allCommands ?? []).flatMap(({ text, after }, index, all) =>
    after && !all[index - 1]?.after ? [quote(after), text] : text,
  );
}

/** All that would be lost with the test script and the runner's package. `more` are commands that lead to other packages. */
export function entriesFor(
  {
    adopted,
    allowUnsupported,
    project,
    configFile,
  }: Pick<Settings, 'adopted' | 'allowUnsupported' | 'project' | 'configFile'>,
  folder: string,
  more: readonly string[] = [],
): Entry[] {
  const { runner, major, origin } = adopted ?? {};
  const commands = [...commandsOf(origin), ...more];
  const named = origin?.namedConfig ?? (major === undefined && commands.length === 0 ? configFile : undefined);
  return [
    {
      key: 'dialect',
      value: runner && [runner, major].filter((part) => part !== undefined).join('@'),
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
