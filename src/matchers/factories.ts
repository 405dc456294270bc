// `not(isEmpty)` would compare with a function, and so hold for every value. Factories are known, so that it can throw.

import { createPrivateField } from '../scope/private-field.ts';
import { captureSite } from '../scope/site.ts';
import { copyValue } from './copy-value.ts';

type Kind = 'a matcher' | 'an action';

const factories = createPrivateField<object, { name: string; makes: Kind }>();

/** Records these functions, by their public names, as ones that must be called before they are passed. */
export function markFactories(makes: Kind, byName: Record<string, CallableFunction>): void {
  for (const [name, factory] of Object.entries(byName)) factories.set(factory, { name, makes });
}

function refuse(value: unknown, advice: (name: string) => string): void {
  const factory = typeof value === 'function' ? factories.get(value) : undefined;
  if (!factory) return;
  const { name, makes } = factory;
  const error = new TypeError(`${name} makes ${makes}, and was passed without being called. ${advice(name)}`);
  // The user's line may lie below the ten frames that an error keeps.
  error.stack = captureSite(refuse).stack?.replace(/^.*/, () => String(error));
  throw error;
}

/** Throws if a value that is to be compared with is a factory. */
export function refuseFactoryAsValue(value: unknown): void {
  refuse(
    value,
    (name) => `Write ${name}(), with its arguments if it has any, or ref(${name}) for the function itself.`,
  );
}

/** Throws if a function that is to be run, such as an action or a predicate, is a factory. */
export function refuseFactoryAsCallback(value: unknown): void {
  refuse(value, (name) => `Write ${name}(), with its arguments if it has any.`);
}

/** A copy of an expected value. It throws if a factory stands anywhere in it. */
export function copyExpected<T>(expected: T): T {
  return copyValue(expected, Infinity, refuseFactoryAsValue);
}
