import { opaqueLabel } from '../print/opaque.ts';

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return opaqueLabel(value) === undefined && typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}
