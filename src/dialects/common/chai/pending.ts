import type { Site } from '../../../scope/site.ts';
import { testScope } from '../attempt.ts';
import { runningFile } from '../file.ts';
import {
  currentContext,
  currentScope,
  deliver,
  FatalFailure,
  failureFromThrown,
  recordFailure,
  SkipSignal,
} from '../kernel.ts';
import { relocate } from './chain.ts';

/** A promise that knows whether anyone has asked for its outcome. `await` calls `then` only on a subclass. */
class WatchedPromise<T> extends Promise<T> {
  observed = false;

  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  // biome-ignore lint/suspicious/noThenProperty: it is a promise
  override then<Fulfilled = T, Rejected = never>(
    onFulfilled?: ((value: T) => Fulfilled | PromiseLike<Fulfilled>) | null,
    onRejected?: ((reason: unknown) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<Fulfilled | Rejected> {
    this.observed = true;
    return super.then(onFulfilled, onRejected);
  }
}

export function isUnwinding(error: unknown): boolean {
  return error instanceof FatalFailure || error instanceof SkipSignal;
}

/** Makes the test wait for an asynchronous assertion, and fail with it even if nobody awaits it. */
export function keepPending(assertion: PromiseLike<unknown>, site: Site, isPoll = false): Promise<unknown> {
  const watched = new WatchedPromise((resolve, reject) =>
    assertion.then(resolve, (error) => reject(relocate(error, site))),
  );
  const scope = testScope() ?? currentScope();
  if (!scope || scope.ended) return watched;
  const context = currentContext().scope === scope ? currentContext() : { scope };
  const rejection = watched.then(
    () => undefined,
    (error: unknown) => ({ error }),
  );
  watched.observed = false;
  scope.on('bodyEnd', async () => {
    const outcome = await rejection;
    const refused = runningFile()?.rules.expect.refusesUnawaited;
    if (!outcome && !watched.observed && scope.kind === 'test' && (refused === 'all' || (refused && isPoll)))
      recordFailure('This assertion was not awaited.\nPut await before it.', { site, context });
    if (!outcome || watched.observed || isUnwinding(outcome.error)) return;
    const failure = failureFromThrown(outcome.error, site);
    failure.message += '\nThis assertion was not awaited.';
    deliver(failure, context);
  });
  return watched;
}
