import { type Class, ClassRegistry } from '../../print/class-registry.ts';

export const customEqualities = new ClassRegistry<(actual: never, expected: never) => boolean>();

/** Decides when two instances of `type` are equal, at any depth, until the test file ends. */
export function addEquality<T>(type: Class<T>, equal: (actual: T, expected: T) => boolean): void {
  customEqualities.add('addEquality', type, equal);
}
