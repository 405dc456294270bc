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

function run(action: Action, invocation: Invocation, byDefault: (invocation: Invocation) => unknown): unknown {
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
export function performFallback({ target, self, args, newTarget, refused }: Invocation): unknown {
  const { key, role, fallback, mock } = target;
  if (typeof fallback?.delegate === 'function') return invoke(fallback.delegate as AnyFunction, self, args, newTarget);
  const { delegate } = mock;
  if (delegate && key !== undefined && key in delegate) {
    if (role === 'get') return delegate[key];
    if (role === 'set') return void Reflect.set(delegate, key, args[0]);
    const method = delegate[key];
    // The delegate's own `call` or `bind` would go around the mock function that it is called on.
    if (typeof method === 'function' && method !== target.real)
      return invoke(method as AnyFunction, delegate, args, newTarget);
  }
  if (target.real && !(refused && target.isSpy)) return invoke(target.real, self, args, newTarget);
  return target.makeValue?.();
}

function invoke(fn: AnyFunction, self: unknown, args: unknown[], newTarget: AnyFunction | undefined): unknown {
  return newTarget ? construct(fn, args, newTarget) : apply(fn, self, args);
}
