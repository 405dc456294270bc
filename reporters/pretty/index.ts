import { fileKey, type Reporter, type RunEvent } from '../../src/events.ts';
import type { Terminal } from '../output/terminal.ts';
import type { Results } from '../results/results.ts';
import { describePlan } from '../text/summary.ts';
import { plural } from '../text/units.ts';
import { writeEnding } from './ending.ts';
import { Listing } from './listing.ts';
import { StatusLine } from './status-line.ts';

const TICK_MS = 100;
/** A file that runs longer shows its lines in parts. */
const HOLD_TICKS = 10;

/** Said first as well as last, so that a run which never ends can still be repeated. */
export function formatOpening({ start }: Results): string {
  const plan = describePlan(start);
  return plan && `Running ${plural(start.files, 'file')}, ${plan}\n\n`;
}

/** A line for each test, with what it printed, then the failures in full. */
export function createPrettyReporter(results: Results, terminal: Terminal): Reporter {
  const listing = new Listing(results, terminal);
  const status = new StatusLine(results, terminal);
  let timer: NodeJS.Timeout | undefined;
  let listed = false;

  function show(text: string): void {
    if (!text) return;
    listed = true;
    status.write(text);
  }

  function tick(): void {
    show(listing.takeOlderThan(results.start.workers > 1 ? HOLD_TICKS : 1));
    status.draw();
  }

  function list(event: RunEvent): void {
    if (event.type === 'testEnd') {
      if (!event.willRetry) listing.addVerdict(results.resultOf(event.test));
    } else if ((event.type === 'output' && !terminal.silent) || event.type === 'notice') listing.addSpeech(event);
    else if (event.type === 'lateFailure') listing.reviseVerdict(results.resultOf(event.test));
    else if (event.type === 'fileEnd') show(listing.take('') + listing.take(fileKey(event)));
  }

  return {
    onEvent(event: RunEvent): void {
      if (event.type === 'testStart') status.started(event.test);
      else if (event.type === 'testEnd') status.ended(event.test);
      else if (event.type === 'runStart') {
        status.write(formatOpening(results));
        timer = setInterval(tick, TICK_MS).unref();
      } else if (event.type === 'runEnd') {
        clearInterval(timer);
        show(results.repeating ? listing.formatRepeated() : listing.takeOlderThan(0));
        status.write(listed ? '\n' : '');
        writeEnding(results, terminal, !terminal.silent);
      }
      if (!results.repeating) list(event);
    },
  };
}

/** Only the failures and the totals. */
export function createBriefReporter(results: Results, terminal: Terminal): Reporter {
  return {
    onEvent(event: RunEvent): void {
      if (event.type === 'runEnd') writeEnding(results, terminal, false);
      else if (event.type === 'runStart' && describePlan(event)) terminal.write(formatOpening(results));
    },
  };
}
