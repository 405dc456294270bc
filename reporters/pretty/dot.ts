import type { Reporter, RunEvent, TestEndEvent } from '../../src/events.ts';
import type { Terminal } from '../output/terminal.ts';
import type { Results } from '../results/results.ts';
import { styleFor } from '../text/style.ts';
import { writeEnding } from './ending.ts';
import { formatOpening } from './index.ts';

const MARKS_PER_LINE = 80;

/** One character for each test, then the failures in full. */
export function createDotReporter(results: Results, terminal: Terminal): Reporter {
  const style = styleFor(terminal.color);
  const markOf = ({ status }: TestEndEvent): string =>
    status === 'passed' ? style.green('.') : status === 'failed' ? style.red('x') : style.dim('-');
  let marks = 0;
  return {
    onEvent(event: RunEvent): void {
      if (event.type === 'runStart') terminal.write(formatOpening(results));
      else if (event.type === 'testEnd' && !event.willRetry)
        terminal.write(markOf(event) + (++marks % MARKS_PER_LINE === 0 ? '\n' : ''));
      else if (event.type === 'runEnd') {
        if (marks > 0) terminal.write(marks % MARKS_PER_LINE === 0 ? '\n' : '\n\n');
        writeEnding(results, terminal, false);
      }
    },
  };
}
