import { types } from 'node:util';
import { opaqueLabel } from '../print/opaque.ts';

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return opaqueLabel(value) === undefined && typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** Any other thenable may start work when it is asked, or have members that a derived promise would lack. */
export function isPlainPromise(value: unknown): value is Promise<unknown> {
  return types.isPromise(value) && value.constructor === Promise && Object.keys(value).length === 0;
}
