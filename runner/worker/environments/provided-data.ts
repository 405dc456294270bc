import { deserialize, serialize } from 'node:v8';
import { printKey, printValue } from '../../../src/print/print-value.ts';
import type { ProvidedData } from '../../../src/scope/host.ts';
import type { SetUpResult } from '../../protocol.ts';

/** What is copied to another process with nothing lost. */
const COPIED_WHOLE: readonly unknown[] = [Date, RegExp, ArrayBuffer];

function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && [null, Object.prototype].includes(Object.getPrototypeOf(value));
}

function partsOf(value: object): [step: string, part: unknown][] | undefined {
  if (ArrayBuffer.isView(value) || COPIED_WHOLE.includes(value.constructor)) return [];
  if (isPlainObject(value)) return Object.entries(value).map(([key, part]) => [`.${printKey(key)}`, part]);
  const isCollection = value.constructor === Array || value.constructor === Map || value.constructor === Set;
  return isCollection ? [...(value as Iterable<unknown>)].map((part, index) => [`[${index}]`, part]) : undefined;
}

/** Refuses what would lose its behaviour on the way to the tests. */
function requirePlain(result: unknown): void {
  const paths = new Map([[result, 'result']]);
  for (const [value, path] of paths) {
    if (Object(value) !== value && typeof value !== 'symbol') continue;
    const parts = typeof value === 'object' ? partsOf(value as object) : undefined;
    if (!parts)
      throw new TypeError(
        `setUp() must return plain data, but ${path} is ${printValue(value)}.\nTests run in other threads. Keep it in the module, and return a port, a path or a URL.`,
      );
    for (const [step, part] of parts) if (!paths.has(part)) paths.set(part, path + step);
  }
}

/** Objects are merged, and the later key wins. Any other value counts only while no object has been returned. */
export function addProvided(earlier: string | undefined, result: unknown): string | undefined {
  if (result === undefined) return earlier;
  requirePlain(result);
  const before = earlier === undefined ? undefined : decode(earlier);
  if (!isPlainObject(before)) return encode(result);
  return isPlainObject(result) ? encode({ ...before, ...result }) : earlier;
}

function encode(data: unknown): string {
  return serialize(data).toString('base64');
}

function decode(encoded: string): unknown {
  return deserialize(Buffer.from(encoded, 'base64'));
}

/** Answers `provided()` for one file. `setUpResult` is absent where the environments are not set up, as for a list. */
export function createProvider(setUpResult: SetUpResult | undefined, hasEnvironments: boolean): () => ProvidedData {
  let copy: ProvidedData | undefined;
  return () => {
    if (setUpResult?.isProbe) throw new Error('This file needs the environments to name its tests.');
    copy ??= {
      data: setUpResult?.data === undefined ? {} : decode(setUpResult.data),
      isComplete: setUpResult ? setUpResult.skipReason === undefined : !hasEnvironments,
    };
    return copy;
  };
}
