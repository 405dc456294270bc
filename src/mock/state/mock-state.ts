import { markOpaque } from '../../print/opaque.ts';
import { printValue } from '../../print/print-value.ts';
import { currentScope, runningScope } from '../../scope/context.ts';
import type { Strictness } from '../../scope/host.ts';
import { createPrivateField } from '../../scope/private-field.ts';
import type { Scope } from '../../scope/scope.ts';
import type { Site } from '../../scope/site.ts';
import type { ArgumentPattern } from './argument-pattern.ts';
import { CallLog } from './call-log.ts';
import type { ExpectationState, ExpectationTarget } from './expectation-state.ts';
import type { Action, AnyFunction } from './types.ts';

/** What a mock, or one function of it, falls back on when no `onCall` matches. */
export interface Fallback {
  delegate?: object;
  makeValue?: () => unknown;
}

/** What the functions of one mock share. */
export class MockState {
  readonly functions: FunctionState[] = [];
  /** The test, suite or file that made it. */
  readonly home: Scope | undefined;
  fallback: Fallback | undefined;
  readonly #root: MockState;
  #user: Scope | undefined;

  /** `parent` is the part of a deep mock whose members these functions are. */
  constructor(
    readonly name: string,
    readonly strictness: Strictness,
    readonly parent?: FunctionState,
  ) {
    const current = currentScope();
    this.#root = parent ? parent.mock.#root : this;
    this.home = parent ? parent.home : current?.ended ? runningScope() : current;
    this.#user = this.home;
  }

  /** The last test, suite or file that made it or gave it an expectation or a default. */
  get user(): Scope | undefined {
    return this.#root.#user;
  }

  set user(scope: Scope | undefined) {
    this.#root.#user = scope;
  }

  /** What `delegate` gave it or, in a deep mock, what lies at its path in the delegate of a part above it. */
  get delegate(): Record<PropertyKey, unknown> | undefined {
    const { parent } = this;
    let found: unknown = (parent ?? this).fallback?.delegate;
    if (!found && parent?.key !== undefined) found = parent.mock.delegate?.[parent.key];
    return Object(found) === found ? (found as Record<PropertyKey, unknown>) : undefined;
  }
}

/** All that one mock function has been told and has seen. */
export class FunctionState implements ExpectationTarget {
  readonly calls = new CallLog<ExpectationState>();
  expectations: ExpectationState[] = [];
  candidates: ExpectationState[] = [];
  /** Oldest first. */
  defaults: { pattern: ArgumentPattern; action: Action }[] = [];
  readonly verifiedIn: Scope[] = [];
  lastVerifiedSite: Site | undefined;
  /** What a spy stands in front of. */
  real: AnyFunction | undefined;
  isSpy = false;
  /** Those of a part of a deep mock. */
  members: MockState | undefined;
  fallback: Fallback | undefined;
  /** True while a call is matched and reported, which must not come back to it through a spy. */
  judging = false;

  constructor(
    readonly mock: MockState,
    readonly name: string,
    readonly key?: PropertyKey,
    readonly role: 'method' | 'get' | 'set' = 'method',
    readonly strictness: Strictness = mock.strictness,
  ) {
    mock.functions.push(this);
  }

  get home(): Scope | undefined {
    return this.mock.home;
  }

  /** The nearest factory that `setDefaultValue` gave. */
  get makeValue(): (() => unknown) | undefined {
    return this.fallback?.makeValue ?? this.mock.fallback?.makeValue ?? this.mock.parent?.makeValue;
  }
}

/** The functions of a mock, or a function itself, with all that lie below them in a deep mock. */
export function functionsOf(state: MockState | FunctionState): FunctionState[] {
  if (state instanceof MockState) return state.functions.flatMap(functionsOf);
  return state.members ? [state, ...functionsOf(state.members)] : [state];
}

const states = createPrivateField<object, MockState | FunctionState>();

export function registerMock(value: object, state: MockState | FunctionState): void {
  states.set(value, state);
  markOpaque(value, `[mock ${state.name}]`);
}

export function stateOf(value: unknown): MockState | FunctionState | undefined {
  return states.get(value);
}

export function requireFunctionState(caller: string, value: unknown): FunctionState {
  const state = stateOf(value);
  if (state instanceof FunctionState) return state;
  throw new TypeError(`${caller} needs a mock function, not ${printValue(value)}.\n${hintFor(value)}`);
}

function hintFor(value: unknown): string {
  if (stateOf(value)) return 'Pass one of its methods, as in expectCall(bank.charge).';
  if (typeof value === 'function')
    return "Make one with mockFn() or mock(), or replace a method with spy(object, 'name').";
  return (
    "Pass the method without calling it. For a property, use getter(mock, 'key'). A mock has then, toJSON and " +
    'symbol methods only if you give them: mock(name, { toJSON: mockFn() }).'
  );
}

/** A mock object or a mock function. */
export function requireMockState(caller: string, value: unknown): MockState | FunctionState {
  const state = stateOf(value);
  if (state) return state;
  throw new TypeError(`${caller} needs a mock or a mock function, not ${printValue(value)}.`);
}
