import { fileScope } from '../../src/scope/context.ts';
import { hasProperties } from '../loader/interop.ts';
import type { Loaded } from '../loader/modules/records.ts';

const firstSeen = new WeakMap<object, PropertyDescriptorMap>();

function isMock(value: unknown): boolean {
  return typeof value === 'function' && Object.hasOwn(value, '_isMockFunction');
}

function guard(object: unknown): void {
  if (!hasProperties(object)) return;
  const real = firstSeen.get(object) ?? Object.getOwnPropertyDescriptors(object);
  firstSeen.set(object, real);
  fileScope()?.on('restore', () => {
    for (const name of Object.getOwnPropertyNames(object)) {
      if (!isMock(Object.getOwnPropertyDescriptor(object, name)?.value)) continue;
      if (Object.hasOwn(real, name)) Reflect.defineProperty(object, name, real[name] as PropertyDescriptor);
      else Reflect.deleteProperty(object, name);
    }
  });
}

/** Undoes `axios.get = jest.fn()` when the file ends. The next file shares the package, as it would not in Jest. */
export function undoAssignedMocks<Result extends Loaded | Promise<Loaded>>(loaded: Result): Result {
  if (loaded instanceof Promise || !hasProperties(loaded.exports)) return loaded;
  guard(loaded.exports);
  for (const { value } of Object.values(firstSeen.get(loaded.exports) ?? {}))
    if (typeof value === 'function' && /^[A-Z]/.test(value.name)) guard(value.prototype);
  for (const name of ['default', 'prototype']) guard(Object.getOwnPropertyDescriptor(loaded.exports, name)?.value);
  return loaded;
}
