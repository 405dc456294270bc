import type { Site } from '../../../scope/site.ts';
import { flag, interceptMatchers, relocate } from '../chai/chain.ts';
import { isUnwinding, keepPending } from '../chai/pending.ts';
import { deliver, failureFromThrown } from '../kernel.ts';

function record(error: unknown, site: Site): void {
  if (isUnwinding(error)) throw error;
  deliver({ ...failureFromThrown(relocate(error, site), site), fatal: false });
}

export function softly(checked: Promise<unknown>, site: Site): Promise<unknown> {
  return checked.catch((error) => record(error, site));
}

/** An assertion whose failure is recorded, and lets the test go on. */
export function soften(subject: object): object {
  flag(subject, 'softly', true);
  return interceptMatchers(subject, ({ assertion, site, run }) => {
    try {
      const result = run();
      if (!(result instanceof Promise)) return typeof result === 'object' && result ? soften(result) : result;
      return flag(assertion, 'promise') ? result : keepPending(softly(result, site), site);
    } catch (error) {
      record(error, site);
      return soften(assertion);
    }
  });
}
