import { groupBy } from '../../../reporters/results/suites.ts';
import { oneLine, truncate } from '../../../reporters/text/printable.ts';
import type { Style } from '../../../reporters/text/style.ts';
import { formatDuration, plural } from '../../../reporters/text/units.ts';
import { fileKey } from '../../../src/events.ts';
import type { Difference, Status, Verdict } from './differences.ts';
import type { Side } from './sides.ts';

const MAX_MESSAGE = 160;

function totalsOf({ title, verdicts, duration }: Side, width: number): string {
  const tests = verdicts.filter(({ name }) => name !== undefined);
  const count = (wanted: Status): string => `${tests.filter(({ status }) => status === wanted).length} ${wanted}`;
  const outside = verdicts.length - tests.length;
  const more = outside > 0 ? `, and ${plural(outside, 'failure')} outside tests` : '';
  const counts = `${count('passed')}, ${count('failed')}, ${count('skipped')}`;
  return `${title.padEnd(width)}  ${plural(tests.length, 'test')} in ${formatDuration(duration)}: ${counts}${more}\n`;
}

function section(heading: string, entries: readonly (readonly [Verdict, string])[], style: Style): string {
  if (entries.length === 0) return '';
  let text = `${style.bold(`${heading} (${entries.length})`)}\n`;
  for (const [file, own] of groupBy(entries, ([verdict]) => fileKey(verdict))) {
    text += `  ${oneLine(file) || 'Outside the test files'}\n`;
    for (const [{ name, shortName, message }, verdict] of own) {
      text += `    ${oneLine(shortName ?? name ?? '(outside any test)')}: ${verdict}\n`;
      if (message) text += `      ${style.dim(truncate(oneLine(message), MAX_MESSAGE))}\n`;
    }
  }
  return `${text}\n`;
}

/** Every difference, both runs' totals and times, and last the conclusion. */
export function formatComparison(theirs: Side, ours: Side, differences: readonly Difference[], style: Style): string {
  const disputed = differences.flatMap((one) =>
    one.theirs && one.ours
      ? [[one.ours, `${one.theirs.status} under ${theirs.title}, ${one.ours.status} under tmock`] as const]
      : [],
  );
  const only = (own: 'theirs' | 'ours', other: 'theirs' | 'ours'): [Verdict, string][] =>
    differences.flatMap(({ [own]: verdict, [other]: match }) => (verdict && !match ? [[verdict, verdict.status]] : []));
  const width = Math.max(theirs.title.length, ours.title.length);
  const outcome = ({ passed }: Side): string => (passed ? 'passes' : 'fails');
  const conclusion =
    differences.length > 0
      ? style.red(`${plural(differences.length, 'difference')}.`)
      : theirs.passed === ours.passed
        ? style.green('The same tests, with the same verdicts.')
        : style.red(
            `No test differs, but the run ${outcome(theirs)} under ${theirs.title} and ${outcome(ours)} under tmock.`,
          );
  return [
    section('Verdicts that differ', disputed, style),
    section(`Only under ${theirs.title}`, only('theirs', 'ours'), style),
    section('Only under tmock', only('ours', 'theirs'), style),
    totalsOf(theirs, width),
    totalsOf(ours, width),
    `${conclusion}\n`,
  ].join('');
}
