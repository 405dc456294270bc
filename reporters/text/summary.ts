import type { RunStartEvent } from '../../src/events.ts';
import type { Results } from '../results/results.ts';
import type { TestResult } from '../results/test-result.ts';
import type { Style } from './style.ts';
import { plural } from './units.ts';

/** The failure rate at which `passes` passes in a row would happen one time in twenty. Rounded up, as it is a bound. */
export function ruledOutRate(passes: number): string {
  const percent = -Math.expm1(Math.log(0.05) / passes) * 100;
  const step = 10 ** (Math.floor(Math.log10(percent)) - 1);
  return `${Number((Math.ceil(percent / step - 1e-9) * step).toPrecision(2))}%`;
}

/** What a reader needs to repeat this run's choice and order of tests. */
export function describePlan({ shard, shuffle, repeat, seed }: RunStartEvent): string {
  const parts = [
    shard ? `shard ${shard.index}/${shard.total}` : '',
    repeat === 1 ? '' : repeat < 0 ? 'repeated until stopped' : `repeated ${repeat} times`,
    shuffle ? 'shuffled' : '',
    shuffle || repeat !== 1 ? `seed ${seed}` : '',
  ];
  return parts.filter(Boolean).join(', ');
}

function describeExploration(tests: TestResult[]): string | undefined {
  const explored = tests.flatMap(({ exploration }) => exploration ?? []);
  if (explored.length === 0) return undefined;
  const searches = explored.filter(({ hadChoice }) => hadChoice);
  const share = `Explored ${plural(explored.length, 'test')}: ${searches.length} had orders to choose from`;
  if (searches.length === 0) return `${share}.`;
  const orders = searches.reduce((sum, search) => sum + search.orders, 0);
  const complete = searches.filter(({ allOrders }) => allOrders).length;
  return `${share}, ${plural(orders, 'order')} ran, and the search was complete for ${complete}.`;
}

/** The sentences that belong above the totals. */
export function summaryNotes(results: Results, tests: TestResult[]): string[] {
  const { counts, end } = results;
  const notes: string[] = [];
  if (end?.stoppedBy === 'failFast') notes.push('Stopped at the first failure.');
  else if (end?.stoppedBy) notes.push(`Interrupted by ${end.stoppedBy}. These results are incomplete.`);

  if (results.repeating && !results.failed && counts.passed > 0) {
    const passes = tests.reduce((least, { runs }) => (runs > 0 ? Math.min(least, runs) : least), Infinity);
    notes.push(
      `No failure in ${plural(passes, 'run')} rules out a failure rate above ${ruledOutRate(passes)} (95% confidence).`,
    );
  }

  const exploration = describeExploration(tests);
  if (exploration) notes.push(exploration);

  const flaky = tests.filter((result) => result.flaky).length;
  const unusual = Object.entries({ flaky, disabled: counts.disabled, todo: counts.todo }).filter(
    ([, count]) => count > 0,
  );
  if (unusual.length > 0) notes.push(unusual.map(([label, count]) => `${count} ${label}`).join(', '));
  return notes;
}

/** The last line of a run. Scripts read it, so its form is fixed. */
export function formatTotals({ counts, skipped }: Results, style: Style): string {
  const totals = `${counts.passed} passed, ${counts.failed} failed${skipped ? `, ${skipped} skipped` : ''}`;
  return style.bold(counts.failed ? style.red(totals) : style.green(totals));
}
