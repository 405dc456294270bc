import type { Results } from '../results/results.ts';
import type { TestResult } from '../results/test-result.ts';
import { describeFailedRuns } from '../text/failure.ts';
import { oneLine } from '../text/printable.ts';
import type { Style } from '../text/style.ts';
import { formatDuration, plural } from '../text/units.ts';

/** A time is worth a reader's attention from here on. */
const SLOW_MS = 100;

export function formatTestLine(result: TestResult, results: Results, style: Style, printTime: boolean): string {
  const { status, skipReason } = result;
  const name = oneLine(result.test.fullName);
  if (status !== 'passed' && status !== 'failed')
    return `  ${style.yellow('-')} ${name} ${style.dim(`(${status}${skipReason ? `: ${oneLine(skipReason)}` : ''})`)}\n`;

  const tally = result.replay || results.repeating ? describeFailedRuns(result, results) : '';
  const mean = result.duration / Math.max(1, result.runs);
  const time = printTime && mean >= SLOW_MS ? formatDuration(mean) : '';
  const { orders = 0, allOrders, hadChoice } = result.exploration ?? {};
  const search =
    hadChoice && status === 'passed'
      ? `${allOrders ? 'all ' : ''}${plural(orders, 'order')}${allOrders ? '' : ', not all'}`
      : '';
  const remarks = [tally, search, time].filter(Boolean).join(', ');
  const details = remarks && style.dim(` (${remarks})`);
  if (status === 'failed') return `  ${style.red(`✗ ${name}`)}${details}\n`;
  return `  ${result.flaky ? style.yellow('!') : style.green('✓')} ${name}${details}\n`;
}
