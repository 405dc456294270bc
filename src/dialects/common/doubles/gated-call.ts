import { currentGate } from '../kernel.ts';

export type Implementation = (this: unknown, ...args: unknown[]) => unknown;

// Taken now, because a test may spy on it.
const { apply } = Reflect;

/** The user's function behind each wrapper that a dialect has made the implementation. */
export const originals = new WeakMap<object, Implementation>();

/** What the libraries call a mock that has no name of its own. */
const UNNAMED = /^(\w+\.fn\(\)|spy|Mock)?$/;

function nameOfMock(mock: { getMockName(): string }): string | undefined {
  const name = mock.getMockName();
  return UNNAMED.test(name) ? undefined : name;
}

/** Apart from its caller, so that a call without a gate allocates no closure. */
function bound(action: Implementation, self: unknown, args: unknown[]): () => unknown {
  return () => apply(action, self, args);
}

/** Where `@vitest/spy` calls a mock's implementation, the build has it call this. */
export function callImplementation(
  mock: { getMockName(): string },
  action: Implementation,
  self: unknown,
  args: unknown[],
  handlesRejection = true,
): unknown {
  const gate = currentGate();
  if (!gate) return apply(action, self, args);
  const call = { name: nameOfMock(mock), args, action: originals.get(action) ?? action, handlesRejection };
  return gate.pass(call, bound(action, self, args));
}
