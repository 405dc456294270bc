import { copyValue } from '../matchers/copy-value.ts';
import { equals } from '../matchers/equality/equals.ts';
import { printValue } from '../print/print-value.ts';
import type { Scope } from '../scope/scope.ts';
import type { ExpectationState } from './expectation-state.ts';

/** One call of a mock function. */
export interface Call {
  readonly args: unknown[];
  /** The arguments with their plain data copied, if any of them is an object. */
  readonly copies: unknown[] | undefined;
  readonly at: number;
  /** The test or suite that was running. */
  readonly during: Scope | undefined;
  takenBy: ExpectationState | undefined;
}

const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null;

export function copyArguments(args: unknown[]): unknown[] | undefined {
  return args.some(isObject) ? args.map(copyValue) : undefined;
}

function isUnchanged(arg: unknown, copy: unknown): boolean {
  try {
    return Object.is(arg, copy) || equals(arg, copy);
  } catch {
    return false;
  }
}

/** The arguments as they were at the call: each is the object itself, or its copy if it has changed since. */
export function argumentsAt({ args, copies }: Call): unknown[] {
  return args.map((arg, index) => (!copies || isUnchanged(arg, copies[index]) ? arg : copies[index]));
}

export function printCall(name: string, args: readonly unknown[]): string {
  return `${name}(${args.map((arg) => printValue(arg)).join(', ')})`;
}
