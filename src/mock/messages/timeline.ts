import { formatDuration, TIME_EPSILON } from '../../time/duration.ts';
import type { Call, ExpectationState } from '../state/expectation-state.ts';
import { printCall } from './text.ts';

const MOST_CALLS = 6;

interface Mark {
  at: number;
  text: string;
}

/** The prerequisite whose call started the window. */
function starterOf(expectation: ExpectationState): ExpectationState | undefined {
  const { readyAt } = expectation;
  let next = readyAt > -Infinity ? expectation : undefined;
  while (next) {
    const earlier: ExpectationState[] = [...(next.prerequisites?.keys() ?? [])];
    const starter = earlier.findLast(({ satisfiedAt }) => satisfiedAt === readyAt);
    if (starter) return starter;
    next = earlier.find((each) => each.readyAt === readyAt);
  }
  return undefined;
}

/** The expectation's zero, its window and its function's latest calls, in the order of time. */
export function drawTimeline(
  expectation: ExpectationState,
  extra?: Mark,
  culprit?: { call: Call; text: string },
): string {
  const { zero, window, target } = expectation;
  const starter = starterOf(expectation);
  const first = Math.max(expectation.callsBefore, target.calls.indexAt(zero - TIME_EPSILON));
  const markCall = (call: Call): Mark => {
    const note =
      call.index === culprit?.call.index ? `  <- ${culprit.text}` : call.takenBy === expectation ? '' : '  (not taken)';
    return { at: call.at, text: `${printCall(target.name, call.args).replace(/\s*\n\s*/g, ' ')}${note}` };
  };
  const left = target.calls.length - first - MOST_CALLS;
  const marks: (Mark | undefined | false)[] = [
    { at: zero, text: starter ? `zero: ${starter.label} is satisfied` : 'zero: the expectation is declared' },
    window?.notBefore !== undefined && { at: zero + window.notBefore, text: 'the window opens' },
    left > 0 && {
      at: target.calls.get(first).at,
      text: `the first of ${left} ${left === 1 ? 'call' : 'calls'} not shown`,
    },
    ...target.calls.from(first, MOST_CALLS).map(markCall),
    window?.within !== undefined && { at: zero + window.within, text: 'the window closes' },
    extra,
  ];
  const rows = marks
    .filter((mark) => typeof mark === 'object')
    .sort((a, b) => (Math.abs(a.at - b.at) < TIME_EPSILON ? 0 : a.at - b.at))
    .map(({ at, text }) => ({ time: formatDuration(at - zero), text }));
  const width = Math.max(...rows.map(({ time }) => time.length));
  return ['Timeline:', ...rows.map(({ time, text }) => `  ${time.padStart(width)}  ${text}`)].join('\n');
}
