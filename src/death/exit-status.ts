import lazy from '../lazy.cts';
import { requireArgument } from '../matchers/arguments.ts';
import { BaseMatcher, is, verb } from '../matchers/base.ts';
import { markFactories } from '../matchers/factories.ts';
import type { Matcher } from '../matchers/types.ts';
import type { ExitStatus } from '../scope/death-host.ts';

export function describeStatus({ code, signal }: ExitStatus): string {
  return signal === null ? `exited with code ${code}` : `was killed by ${signal}`;
}

/** A process that exited with this code. */
export function exitedWithCode(code: number): Matcher<ExitStatus> {
  requireArgument(Number.isInteger(code) && code >= 0, 'exitedWithCode', 'a whole number, 0 or more', code);
  return new BaseMatcher(
    verb('exits', 'does not exit', () => `with code ${code}`),
    (status) => (status as ExitStatus | undefined)?.code === code,
  );
}

/** A process that this signal ended. */
export function killedBySignal(signal: `SIG${string}`): Matcher<ExitStatus> {
  const isKnown = Object.hasOwn(lazy.os().constants.signals, signal);
  requireArgument(isKnown, 'killedBySignal', "the name of a signal, such as 'SIGABRT'", signal);
  return new BaseMatcher(
    is(() => `killed by ${signal}`),
    (status) => (status as ExitStatus | undefined)?.signal === signal,
  );
}

export function died(): Matcher<ExitStatus> {
  return new BaseMatcher(
    verb('dies', 'does not die', () => 'by a signal, or with an exit code other than 0'),
    (status) => (status as ExitStatus).code !== 0,
  );
}

markFactories('a matcher', { exitedWithCode, killedBySignal });
