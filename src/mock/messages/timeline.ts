import { formatDuration, TIME_EPSILON } from '../../time/duration.ts';
import type { Call, ExpectationState } from '../state/expectation-state.ts';
import { printCallBriefly } from './text.ts';

const MOST_CALLS = 6;

/** One row of a timeline. */
export interface Mark {
  at: number;
  text: string;
}

/** What started the window. */
function describeZero(expectation: ExpectationState): string {
  const { readyAt } = expectation;
  let next = readyAt > -Infinity ? expectation : undefined;
  while (next) {
    const dependent = next;
    const earlier: ExpectationState[] = [...(next.prerequisites?.keys() ?? [])];
    const settled = earlier.findLast(
      (each) => each.settledAt === readyAt && each.settleDependents?.includes(dependent),
    );
    if (settled) return `${settled.label} has settled`;
    const satisfied = earlier.findLast(({ satisfiedAt }) => satisfiedAt === readyAt);
    if (satisfied) return `${satisfied.label} is satisfied`;
    next = earlier.find((each) => each.readyAt === readyAt);
  }
  return 'the expectation is declared';
}

/** The expectation's zero, its window and its function's latest calls, in the order of time. */
export function drawTimeline(
  expectation: ExpectationState,
  extra: Mark[],
  culprit?: { call: Call; text: string },
): string {
  const { zero, window, target } = expectation;
  const first = Math.max(expectation.callsBefore, target.calls.indexAt(zero - TIME_EPSILON));
  const markCall = (call: Call): Mark => {
    const note =
      call.index === culprit?.call.index ? `  <- ${culprit.text}` : call.takenBy === expectation ? '' : '  (not taken)';
    return { at: call.at, text: `${printCallBriefly(target.name, call.args).replace(/\s*\n\s*/g, ' ')}${note}` };
  };
  const left = target.calls.length - first - MOST_CALLS;
  const marks: (Mark | false)[] = [
    { at: zero, text: `zero: ${describeZero(expectation)}` },
    window?.notBefore !== undefined && { at: zero + window.notBefore, text: 'the window opens' },
    left > 0 && {
      at: target.calls.get(first).at,
      text: `the first of ${left} ${left === 1 ? 'call' : 'calls'} not shown`,
    },
    ...target.calls.from(first, MOST_CALLS).map(markCall),
    window?.within !== undefined && { at: zero + window.within, text: 'the window closes' },
    ...extra,
  ];
  const rows = marks
    .filter((mark) => typeof mark === 'object')
    .sort((a, b) => (Math.abs(a.at - b.at) < TIME_EPSILON ? 0 : a.at - b.at))
    .map(({ at, text }) => ({ time: formatDuration(at - zero), text }));
  const width = Math.max(...rows.map(({ time }) => time.length));
  return ['Timeline:', ...rows.map(({ time, text }) => `  ${time.padStart(width)}  ${text}`)].join('\n');
}
