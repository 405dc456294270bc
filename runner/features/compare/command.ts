import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { styleFor } from '../../../reporters/text/style.ts';
import { escapeWorkflowCommands, IN_TEXT } from '../../../reporters/text/workflow-commands.ts';
import { loadRunners } from '../../dialects/folders.ts';
import { discoverFiles } from '../../plan/discover.ts';
import type { CommandContext } from '../../run/context.ts';
import { EXIT } from '../../run/exit-codes.ts';
import { print, printError, printOrigin } from '../../run/terminal.ts';
import { flagOf } from '../../settings/options.ts';
import { isWithin } from '../../system/paths.ts';
import { UsageError } from '../../system/usage-error.ts';
import { differencesBetween } from './differences.ts';
import { formatComparison } from './report.ts';
import { runOurs, runTheirs, withOutput, withUnlistedFailure } from './sides.ts';

/** They would make tmock run other tests than the other runner, or write over what that has checked. */
const ONE_SIDED = [
  'filter',
  'testNamePattern',
  'exclude',
  'shard',
  'failed',
  'changed',
  'related',
  'repeat',
  'update',
] as const;

/** `tmock compare`. Exits with 0 only if both runners ran the same tests, with the same verdicts. */
export async function compare(given: string[], context: CommandContext): Promise<number> {
  const { settings, interruption, startedWith } = context;
  const oneSided = ONE_SIDED.find((key) => startedWith.flags[key] !== undefined);
  if (oneSided)
    throw new UsageError(`${flagOf(oneSided)} would reach only tmock. To compare a part, give paths or --project.`);
  const origin = settings.adopted?.origin;
  const runner = (await loadRunners()).find(({ name }) => name === settings.adopted?.runner);
  if (!origin || !runner)
    throw new UsageError(
      'There is no other runner to compare with: neither the "test" script nor a configuration that tmock reads names one.',
    );
  // Below the runner's folder, tmock runs only what is there, and so must the runner.
  const isBelow = origin.folder !== settings.root && isWithin(origin.folder, settings.root);
  const paths = given.length === 0 && isBelow ? ['.'] : given;
  // A wrong path should not wait for the other runner to end.
  if (paths.length > 0) discoverFiles(paths, settings);

  printOrigin(settings);
  const task = { context, paths, scratch: mkdtempSync(join(settings.tempDir ?? tmpdir(), 'tmock-compare-')) };
  try {
    print(`Running ${origin.title}\n`);
    const theirs = await runTheirs(runner, origin, task);
    if (interruption.signal) return EXIT[interruption.signal];
    if (!theirs.verdicts.some(({ name, status }) => name !== undefined && status !== 'skipped'))
      throw withOutput(`${origin.title} ran no test, so there is nothing to compare with.`, theirs);
    print('Running tmock\n\n');
    const ours = await runOurs(task);
    if (interruption.signal) return EXIT[interruption.signal];

    const whole = ours.passed ? theirs : withUnlistedFailure(theirs);
    const differences = differencesBetween(whole.verdicts, ours.verdicts);
    print(escapeWorkflowCommands(formatComparison(whole, ours, differences, styleFor(settings.color)), IN_TEXT));
    if (differences.length > 0) return EXIT.failed;
    if (theirs.passed === ours.passed) return EXIT.passed;
    const failed = theirs.passed ? ours : theirs;
    printError(withOutput(`The run failed under ${failed.title}.`, failed).message);
    return EXIT.failed;
  } finally {
    rmSync(task.scratch, { recursive: true, force: true });
  }
}
