import { chai } from '@vitest/expect';
import type { Scope } from '../../../scope/scope.ts';
import type { Site } from '../../../scope/site.ts';
import { isMeantToFail, perAttempt } from '../attempt.ts';
import { currentFile } from '../file.ts';
import type { Target } from './targets.ts';
import { writesOf } from './writes.ts';

function failure(label: string, problem: string, values?: { expected: string; actual: string }): Error {
  return new chai.AssertionError(`${label} ${problem}`, values);
}

const taken = perAttempt(() => new Map<string, number>());

/** While a test's orders are explored, what its first run would write is what the later ones must match. */
function valueOfFirstRun(scope: Scope, label: string, actual: string): string | undefined {
  if (!scope.firstRun) return undefined;
  const { isThisOne, values } = scope.firstRun;
  const number = (taken(scope).get(label) ?? 0) + 1;
  taken(scope).set(label, number);
  if (!isThisOne) return values[`${label} ${number}`] ?? actual;
  values[`${label} ${number}`] = actual;
  return undefined;
}

/** Compares `text` with its snapshot, and has that written if it is missing or `--update` is on. */
export function compareSnapshot(scope: Scope, target: Target, text: string, siteOf: () => Site): void {
  const { update = false, ci } = currentFile('A snapshot').config;
  const { label, stored, isRaw } = target;
  const [expected, actual] = isRaw ? [stored, text] : [stored?.trim(), text.trim()];
  if (update || (expected === undefined && !ci)) {
    const first = valueOfFirstRun(scope, label, actual);
    if (first === actual) return;
    if (first !== undefined) throw failure(label, 'differs from that of the first order.', { expected: first, actual });
    target.claim?.(text, siteOf());
  }
  if (expected === actual) return;

  const obstacle = isMeantToFail(scope) ? 'the test is marked as one that fails.' : target.obstacle;
  if (expected !== undefined && (!update || obstacle)) {
    const advice = update ? `It was not updated: ${obstacle}` : 'If the new value is right, run with --update.';
    throw failure(label, `does not match.\n${advice}`, { expected, actual });
  }
  if (ci && !update) throw failure(label, 'is missing, and none is written in CI.\nRun with --update, and commit it.');
  if (obstacle || scope.ended)
    throw failure(label, `is missing, and was not written: ${obstacle ?? 'its test has ended.'}`);
  const site = siteOf();
  writesOf(scope).push({ ...target.write(text, update, site), site });
}
