import { URLSearchParams as NodeSearchParams, URL as NodeUrl } from 'node:url';
import { opaqueLabel } from '../print/opaque.ts';

type Fields = Record<PropertyKey, unknown>;

const { getPrototypeOf, getOwnPropertyDescriptor, defineProperty } = Object;
const RealDate = Date;

const isReference = (part: unknown): boolean => typeof part === 'object' || typeof part === 'function';

/**
 * A deep copy of plain data: objects, arrays, maps, sets, dates, URLs and binary data, with their cycles. Matchers,
 * mocks, functions, instances of other classes and objects with accessors are kept, not copied.
 * Once about `budget` objects and items are copied, the rest is kept too. `onFunction` hears of each function in it.
 */
export function copyValue<T>(value: T, budget = Infinity, onFunction?: (part: unknown) => void): T {
  if (typeof value === 'function') onFunction?.(value);
  if (typeof value !== 'object' || value === null) return value;
  const copies = new Map<object, object>();
  const copyOf = (part: unknown): unknown => {
    if (typeof part === 'function') onFunction?.(part);
    if (typeof part !== 'object' || part === null) return part;
    const known = copies.get(part);
    if (known) return known;
    if (opaqueLabel(part) !== undefined) return part;
    if (budget < Infinity) budget -= weightOf(part);
    const copy = budget >= 0 ? shallowCopy(part) : undefined;
    if (copy) copies.set(part, copy);
    return copy ?? part;
  };
  const root = copyOf(value);
  // A Map's iterator reaches entries added on the way, so depth costs no stack.
  for (const copy of copies.values()) replaceParts(copy, copyOf);
  return root as T;
}

function weightOf(value: object): number {
  if (Array.isArray(value)) return 1 + value.length;
  if (value instanceof Map || value instanceof Set) return 1 + value.size;
  return ArrayBuffer.isView(value) || value instanceof ArrayBuffer ? 1 + value.byteLength / 64 : 1;
}

function shallowCopy(value: object): object | undefined {
  try {
    const prototype = getPrototypeOf(value);
    if (prototype === Object.prototype) return 'asymmetricMatch' in value ? undefined : withFields({}, value);
    if (prototype === Array.prototype) return copyArray(value as unknown[]);
    if (prototype === null) return withFields(Object.create(null), value);
    if (ArrayBuffer.isView(value)) return copyView(value, prototype);
    const copy = copyBuiltIn(value, prototype);
    return copy && Reflect.ownKeys(value).length === Reflect.ownKeys(copy).length ? copy : undefined;
  } catch {
    return undefined;
  }
}

function withFields(copy: Fields, source: object): object | undefined {
  for (const key of Reflect.ownKeys(source)) {
    const field = getOwnPropertyDescriptor(source, key) as PropertyDescriptor;
    if (field.get || field.set) return undefined;
    if (field.enumerable && key !== '__proto__') copy[key] = field.value;
    else defineProperty(copy, key, { ...field, writable: true });
  }
  return copy;
}

function copyArray(source: unknown[]): unknown[] {
  const dense = Object.values(source).length === source.length && !source.includes(undefined);
  if (dense && Object.getOwnPropertySymbols(source).length === 0) return source.slice();
  return Object.assign(new Array(source.length), source);
}

function copyView(view: ArrayBufferView, prototype: object): object | undefined {
  if (prototype === Buffer.prototype) return Buffer.from(view as Buffer);
  const builtIn = getPrototypeOf(prototype) === getPrototypeOf(Uint8Array.prototype);
  return builtIn ? (view as Uint8Array).slice() : undefined;
}

function copyBuiltIn(value: object, prototype: object): object | undefined {
  if (prototype === Map.prototype) return new Map(value as Map<unknown, unknown>);
  if (prototype === Set.prototype) return new Set(value as Set<unknown>);
  if (prototype === RealDate.prototype) return new RealDate((value as Date).getTime());
  if (prototype === ArrayBuffer.prototype) return (value as ArrayBuffer).slice(0);
  // Under a DOM the global classes are the window's, and a test may have taken them away.
  const Class = [NodeUrl, NodeSearchParams, globalThis.URL, globalThis.URLSearchParams].find(
    (candidate) => candidate?.prototype === prototype,
  );
  return Class && new Class(String(value));
}

function replaceParts(copy: object, copyOf: (part: unknown) => unknown): void {
  if (Array.isArray(copy)) {
    copy.forEach((item, index) => {
      if (isReference(item)) copy[index] = copyOf(item);
    });
  } else if (copy instanceof Map) {
    const entries = [...copy];
    copy.clear();
    for (const [key, item] of entries) copy.set(copyOf(key), copyOf(item));
  } else if (copy instanceof Set) {
    const members = [...copy];
    copy.clear();
    for (const member of members) copy.add(copyOf(member));
  } else if (!ArrayBuffer.isView(copy)) {
    const fields = copy as Fields;
    for (const key of Reflect.ownKeys(fields)) if (isReference(fields[key])) fields[key] = copyOf(fields[key]);
  }
}
