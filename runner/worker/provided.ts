import * as kernel from '../../src/index.ts';
import { markNamespace, type Namespace } from '../loader/interop.ts';
import type { Loaded } from '../loader/records.ts';

/** The specifiers that always mean the running copy, whatever is installed. */
export const PROVIDED: readonly string[] = ['tmock'];

/** Frozen, because all the files of a worker share it. */
export const publicApi: Namespace = Object.freeze(
  markNamespace(Object.defineProperty({ ...kernel }, '__esModule', { value: true })),
);

export function provide(_specifier: string): Loaded {
  return { exports: publicApi, namespace: publicApi };
}
