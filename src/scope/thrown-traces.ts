// An error, such as one of node:assert, becomes a failure only when it reaches the runner, outside every `scopedTrace`.
import type { Context, TraceLink } from './context.ts';

const thrownFrom = new WeakMap<object, Context>();

function isInside(inner: TraceLink | undefined, outer: TraceLink | undefined): boolean {
  for (let link = inner; link; link = link.outer) if (link === outer) return true;
  return false;
}

/** Throws it on, and remembers the innermost trace that it has left. */
export function rethrowFrom(context: Context, thrown: unknown): never {
  const isObject = Object(thrown) === thrown;
  if (isObject && !isInside(thrownFrom.get(thrown as object)?.trace, context.trace))
    thrownFrom.set(thrown as object, context);
  throw thrown;
}

/** `context`, with the traces that `thrown` has left in the same test. */
export function withTracesOf(thrown: unknown, context: Context): Context {
  const origin = thrownFrom.get(thrown as object);
  return origin && origin.scope === context.scope ? { ...context, trace: origin.trace } : context;
}
