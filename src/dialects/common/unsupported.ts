import { currentScope, FatalFailure, recordFailure } from './kernel.ts';

/** Fails the test, even if the caller catches errors: what tmock cannot do must not look done. */
export function refuse(name: string, advice: string): never {
  const message = `${name} is not supported by tmock. ${advice}\nSee "What is refused" in docs/compat.md.`;
  if (!currentScope()) throw new Error(message);
  recordFailure(message, { fatal: true });
  throw new FatalFailure(message);
}

export function unsupported(name: string, advice: string): (...args: unknown[]) => never {
  return () => refuse(name, advice);
}
