import type { AnswerGate } from '../scope/answer-gate.ts';
import { perFile } from '../scope/context.ts';
import type { FunctionState } from './state/mock-state.ts';
import type { Action, AnyFunction } from './state/types.ts';

/** A call that has been judged and now needs a result. */
export interface Invocation {
  readonly target: FunctionState;
  readonly self: unknown;
  readonly args: unknown[];
  readonly newTarget: AnyFunction | undefined;
  /** It was an unexpected or an excess call. */
  refused: boolean;
  /** What the answer has yet to go through. */
  gate: AnswerGate | undefined;
}

// Taken now, because a test may spy on these too.
const { apply, construct } = Reflect;

/** `runDefault` is what `doDefault()` means just now. */
const runningAction = perFile((): { runDefault?: () => unknown } => ({ runDefault: undefined }));

export function DO_DEFAULT(): unknown {
  const { runDefault } = runningAction();
  if (!runDefault) throw new Error('doDefault() works only as an action of a mock, and not after an await.');
  return runDefault();
}

/** Apart from its callers, so that a call without a gate allocates no closure. */
function throughGate<Args extends unknown[]>(
  invocation: Invocation,
  action: unknown,
  perform: (...args: Args) => unknown,
  ...performArgs: Args
): unknown {
  const { gate, target, args } = invocation;
  invocation.gate = undefined;
  return gate?.pass({ name: target.name, args, action }, () => perform(...performArgs));
}

function run(action: Action, invocation: Invocation, byDefault: (invocation: Invocation) => unknown): unknown {
  if (invocation.gate && action !== DO_DEFAULT)
    return throughGate(invocation, action, run, action, invocation, byDefault);
  const running = runningAction();
  const outer = running.runDefault;
  running.runDefault = () => byDefault(invocation);
  try {
    return apply(action, invocation.self, invocation.args);
  } finally {
    running.runDefault = outer;
  }
}

export function performAction(action: Action, invocation: Invocation): unknown {
  return run(action, invocation, performDefault);
}

export function performDefault(invocation: Invocation): unknown {
  const { defaults } = invocation.target;
  for (let index = defaults.length - 1; index >= 0; index--) {
    const entry = defaults[index];
    if (entry?.pattern.matches(invocation.args)) return run(entry.action, invocation, performFallback);
  }
  return performFallback(invocation);
}

/** A delegate, else what a spy replaced unless the call was refused, else the default value. */
export function performFallback(invocation: Invocation): unknown {
  const { target, self, args, refused } = invocation;
  const { key, role, fallback, mock } = target;
  if (typeof fallback?.delegate === 'function') return invoke(fallback.delegate as AnyFunction, self, invocation);
  const { delegate } = mock;
  if (delegate && key !== undefined && key in delegate) {
    if (role === 'get') return delegate[key];
    if (role === 'set') return void Reflect.set(delegate, key, args[0]);
    const method = delegate[key];
    // The delegate's own `call` or `bind` would go around the mock function that it is called on.
    if (typeof method === 'function' && method !== target.real)
      return invoke(method as AnyFunction, delegate, invocation);
  }
  if (target.real && !(refused && target.isSpy)) return invoke(target.real, self, invocation);
  const { makeValue } = target;
  return makeValue && invocation.gate ? throughGate(invocation, undefined, makeValue) : makeValue?.();
}

function invoke(fn: AnyFunction, self: unknown, invocation: Invocation): unknown {
  if (invocation.gate) return throughGate(invocation, fn, invoke, fn, self, invocation);
  const { args, newTarget } = invocation;
  return newTarget ? construct(fn, args, newTarget) : apply(fn, self, args);
}
