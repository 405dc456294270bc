import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { oneLine } from '../../../reporters/text/printable.ts';
import { styleFor } from '../../../reporters/text/style.ts';
import { escapeWorkflowCommands, IN_TEXT } from '../../../reporters/text/workflow-commands.ts';
import type { CommandContext } from '../../run/context.ts';
import { EXIT } from '../../run/exit-codes.ts';
import { print, printError, printLine, printOrigin } from '../../run/terminal.ts';
import { flagOf } from '../../settings/options.ts';
import { UsageError } from '../../system/usage-error.ts';
import { differencesBetween } from './differences.ts';
import { formatComparison } from './report.ts';
import { rivalsOf } from './rivals.ts';
import { joinSides, runOurs, runTheirs, type Side, withOutput, withUnlistedFailure } from './sides.ts';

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
export async function compare(paths: string[], context: CommandContext): Promise<number> {
  const { settings, interruption, startedWith } = context;
  const oneSided = ONE_SIDED.find((key) => startedWith.flags[key] !== undefined);
  if (oneSided)
    throw new UsageError(`${flagOf(oneSided)} would reach only tmock. To compare a part, give paths or --project.`);
  const { rivals, title, leftOut } = await rivalsOf(paths, settings);

  printOrigin(settings);
  if (leftOut.length > 0) printLine(settings, `Left out, as they run by tmock's own rules: ${leftOut.join(', ')}.`);
  const task = { context, scratch: mkdtempSync(join(settings.tempDir ?? tmpdir(), 'tmock-compare-')) };
  try {
    const sides: Side[] = [];
    for (const rival of rivals) {
      print(`Running ${rival.origin.title}${rival.home ? ` in ${oneLine(rival.home.name)}` : ''}\n`);
      sides.push(await runTheirs(rival, task));
      if (interruption.signal) return EXIT[interruption.signal];
    }
    const theirs = joinSides(title, sides);
    if (!theirs.verdicts.some(({ name, status }) => name !== undefined && status !== 'skipped'))
      throw withOutput(`${title} ran no test, so there is nothing to compare with.`, theirs);
    print('Running tmock\n\n');
    const ours = await runOurs(task, leftOut);
    if (interruption.signal) return EXIT[interruption.signal];

    const whole = ours.passed ? theirs : joinSides(title, sides.map(withUnlistedFailure));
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
