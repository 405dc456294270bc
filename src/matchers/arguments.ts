import { printValue } from '../print/print-value.ts';
import { refuseFactoryAsCallback } from './factories.ts';

/** Refuses an operand that would make a matcher or an assertion meaningless. */
export function requireArgument(valid: boolean, caller: string, wanted: string, given: unknown): void {
  if (!valid) throw new TypeError(`${caller}() wants ${wanted}, not ${printValue(given)}.`);
}

export function requireFunction(caller: string, given: unknown): void {
  requireArgument(typeof given === 'function', caller, 'a function', given);
}

export function requireClass(caller: string, given: unknown): void {
  const isClass =
    typeof given === 'function' && (given.prototype !== undefined || Object.hasOwn(given, Symbol.hasInstance));
  requireArgument(isClass, caller, 'a class', given);
}

/** A predicate or a projection. A matcher's factory would give a truthy matcher for every value. */
export function requireCallback(caller: string, given: unknown): void {
  requireFunction(caller, given);
  refuseFactoryAsCallback(given);
}
