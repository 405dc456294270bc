import { isThenable } from '../../assert/thenable.ts';
import { type Context, currentContext, runInContext } from '../../scope/context.ts';
import type { Body, Item } from './item.ts';

/** The context of a body or hook, in which `test()` declares a child. */
interface DeclaringContext extends Context {
  readonly item?: Item;
  /** In a hook, what `after()` has been given there. */
  readonly hookEnds?: Body[];
}

export function declaringItem(): Item | undefined {
  return (currentContext() as DeclaringContext).item;
}

export function hookEnds(): Body[] | undefined {
  return (currentContext() as DeclaringContext).hookEnds;
}

export function runWithin<Result>(item: Item, work: () => Result, hookEnds?: Body[]): Result {
  return runInContext({ ...currentContext(), item, hookEnds } as DeclaringContext, work);
}

/** Calls a test or a hook with the context of `item`, and with `done` if it takes two parameters. */
export function callBody(body: Body | undefined, item: Item, hookEnds?: Body[]): unknown {
  const { context } = item;
  if (body?.length !== 2) return runWithin(item, () => body?.call(context, context), hookEnds);
  return new Promise<void>((resolve, reject) => {
    let calls = 0;
    const done = (error?: unknown): void => {
      if (++calls === 2) throw new Error('done() was called more than once.');
      // Not at once: the function may yet turn out to return a promise.
      queueMicrotask(() => (error ? reject(error) : resolve()));
    };
    const result = runWithin(item, () => body.call(context, context, done), hookEnds);
    if (!isThenable(result)) return;
    reject(new Error('The function takes done and also returns a promise. Do one or the other.'));
    result.then(undefined, () => {});
  });
}

/** To Node a hook is a test of its own, so an `after()` that it calls runs as soon as the hook has ended. */
export async function callHook(body: Body, item: Item): Promise<void> {
  const ends: Body[] = [];
  await callBody(body, item, ends);
  for (const end of ends) await callBody(end, item);
}
