import type { Scope } from '../../../scope/scope.ts';
import type { Site } from '../../../scope/site.ts';
import { perAttempt, requireTest } from '../attempt.ts';
import { currentFile } from '../file.ts';
import { captureSite, executorOf, recordFailure } from '../kernel.ts';

interface Count {
  made: number;
  exactly?: { count: number; site: Site };
  atLeastOne?: Site;
}

export const assertionCount: (scope: Scope) => Count = perAttempt(() => ({ made: 0 }));

function verify(scope: Scope): void {
  const count = assertionCount(scope);
  const { made, exactly, atLeastOne } = count;
  count.exactly = count.atLeastOne = undefined;
  // A test that ended early has said why already.
  if (executorOf(scope)?.stopped) return;
  if (exactly && exactly.count !== made)
    recordFailure(`expected number of assertions to be ${exactly.count}, but got ${made}`, { site: exactly.site });
  if (atLeastOne && made === 0) recordFailure('expected any number of assertion, but got none', { site: atLeastOne });
}

function demand(caller: string, wanted: Partial<Count>): void {
  const scope = requireTest(caller);
  Object.assign(assertionCount(scope), wanted);
  scope.on(currentFile(caller).rules.expect.countsUntil, () => verify(scope));
}

export function assertions(count: number): void {
  if (!Number.isInteger(count) || count < 0) throw new TypeError('expect.assertions() wants a whole number.');
  demand('expect.assertions()', { exactly: { count, site: captureSite(assertions) } });
}

/** `hasAssertions` on behalf of the test that is declared at `site`. */
export function requireAssertion(site: Site): void {
  demand('A test', { atLeastOne: assertionCount(requireTest('A test')).atLeastOne ?? site });
}

export function hasAssertions(): void {
  demand('expect.hasAssertions()', { atLeastOne: captureSite(hasAssertions) });
}
