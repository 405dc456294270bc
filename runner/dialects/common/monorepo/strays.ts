// Packages whose test script starts nothing that tmock can follow.
import { configuredFiles, DEFAULT_INCLUDE, glob } from '../../../plan/discover.ts';
import type { AdoptedSettings, AdoptionRequest } from '../../../settings/adopter.ts';
import { displayPath, isWithin } from '../../../system/paths.ts';
import type { Refusal } from '../adoption.ts';
import { lifting, type Problems, scriptRefusals } from '../problems.ts';
import { sentenceList } from '../values.ts';
import type { Member } from './members.ts';
import { problemsIn } from './read-package.ts';

const CODE = '@(ts|tsx|mts|cts|js|jsx|mjs|cjs)';
const LOOKS_LIKE_TESTS = [
  ...DEFAULT_INCLUDE,
  `@(test|tests).${CODE}`,
  `@(test|tests|spec)/**/*.${CODE}`,
  `**/__tests__/**/*.${CODE}`,
];

/** A step that is not known may be a build, or may be all of a package's tests. Its files tell which. */
function refusalsOf({ home, script }: Member, filesOfRun: () => readonly string[]): Refusal[] {
  const known = scriptRefusals(script);
  const [example] = known.length > 0 ? [] : glob(LOOKS_LIKE_TESTS, home.folder, []);
  if (example === undefined || filesOfRun().some((path) => isWithin(home.folder, path))) return known;
  const steps = sentenceList(script.skipped);
  const text = `The "test" script starts ${steps}, which tmock does not know, and nothing else runs files such as ${displayPath(home.folder, example)}. A tmock.config.ts there can say how to run them.`;
  return [{ name: 'script', text }];
}

export function problemsOfStrays(
  strays: readonly Member[],
  run: AdoptedSettings,
  request: AdoptionRequest,
): Problems[] {
  const { layer, folder: configDir, adopted } = run;
  const { configured, given, paths } = request;
  let files: string[] | undefined;
  const filesOfRun = (): string[] => {
    files ??= configuredFiles({ include: DEFAULT_INCLUDE, exclude: [], ...layer, ...configured, configDir, adopted });
    return files;
  };
  const allowed = paths.length > 0 ? 'all' : [configured, given].flatMap((one) => one?.allowUnsupported ?? []);
  return strays.map((one) => problemsIn(one.name, lifting(refusalsOf(one, filesOfRun), allowed)));
}
