import { expectedAndActual } from '../assert/mismatch.ts';
import type { Matcher } from '../matchers/types.ts';
import type { ExitStatus, Replay } from '../scope/death-host.ts';
import { describeStatus } from './exit-status.ts';

export interface ExpectedDeath {
  /** Where the statement is, as `file:line`. */
  readonly place: string;
  readonly status: Matcher<ExitStatus>;
  readonly stderr: Matcher<string>;
}

const SHOWN_AT_EACH_END = 2000;
const SAME_WAY = 'The child runs this test alone from the start, so the test must take the same way each time.';

function block(title: string, text: string): string {
  const left = text.length - 2 * SHOWN_AT_EACH_END;
  const shown =
    left > 0
      ? `${text.slice(0, SHOWN_AT_EACH_END)}\n… ${left} more characters …\n${text.slice(-SHOWN_AT_EACH_END)}`
      : text;
  return `\n${title}:\n${shown.trimEnd().replace(/^(?=.)/gm, '  ')}`;
}

function whyNotReached({ reached, status, obstacles }: Replay, killed: boolean): string {
  if (reached !== undefined) return `The child came to the death test at ${reached} in its place.\n${SAME_WAY}`;
  if (killed) return 'The child was still on its way when time ran out, and was killed.';
  const ending = status ? `The child ${describeStatus(status)} before it.` : 'The child ended the test without it.';
  return `${ending}\n${SAME_WAY}${obstacles.length > 0 ? block('In the child', obstacles.join('\n')) : ''}`;
}

function findFault(replay: Replay, wanted: ExpectedDeath, killed: boolean): string | undefined {
  const { status, survived, failures } = replay;
  if (replay.reached !== wanted.place) return `was not reached in the replay\n${whyNotReached(replay, killed)}`;
  const against = (got: string): string => expectedAndActual(wanted.status.describe(), got);
  if (survived !== undefined) return `did not die\n${against(survived)}`;
  if (!status) return `did not die in time\n${against('was still running at the time-out, and was killed')}`;
  if (!wanted.status.matches(status)) return `ended in the wrong way\n${against(describeStatus(status))}`;
  if (!wanted.stderr.matches(replay.stderr))
    return `${describeStatus(status)}, but with the wrong stderr\nExpected: stderr ${wanted.stderr.describe()}`;
  if (failures.length > 0)
    return `${describeStatus(status)}, but failed first${block('In the child', failures.join('\n'))}`;
  return undefined;
}

/** What went wrong, as the rest of a sentence about the statement. `killed` means that the child ran out of time. */
export function judgeReplay(replay: Replay, wanted: ExpectedDeath, killed: boolean): string | undefined {
  const fault = findFault(replay, wanted, killed);
  return (
    fault && fault + (replay.stderr.trim() === '' ? '\nIts stderr was empty.' : block('Its stderr', replay.stderr))
  );
}
