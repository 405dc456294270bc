import { isThenable } from '../../assert/thenable.ts';
import { type Context, currentContext, runInContext } from '../../scope/context.ts';
import type { Body, Item } from './item.ts';

/** The context of a body or hook, in which `test()` declares a child. */
interface DeclaringContext extends Context {
  readonly item?: Item;
}

export function declaringItem(): Item | undefined {
  return (currentContext() as DeclaringContext).item;
}

export function runWithin<Result>(item: Item, work: () => Result): Result {
  return runInContext({ ...currentContext(), item } as DeclaringContext, work);
}

/** Calls a test or a hook with the context of `item`, and with `done` if it takes two parameters. */
export function callBody(body: Body | undefined, item: Item): unknown {
  const { context } = item;
  if (body?.length !== 2) return runWithin(item, () => body?.call(context, context));
  return new Promise<void>((resolve, reject) => {
    let calls = 0;
    const done = (error?: unknown): void => {
      if (++calls === 2) throw new Error('done() was called more than once.');
      // Not at once: the function may yet turn out to return a promise.
      queueMicrotask(() => (error ? reject(error) : resolve()));
    };
    const result = runWithin(item, () => body.call(context, context, done));
    if (!isThenable(result)) return;
    reject(new Error('The function takes done and also returns a promise. Do one or the other.'));
    result.then(undefined, () => {});
  });
}
