import { AsyncLocalStorage } from 'node:async_hooks';
import type { Failure } from '../events.ts';
import type { AnswerGate } from './answer-gate.ts';
import { type Host, STANDALONE_HOST } from './host.ts';
import type { Scope } from './scope.ts';

export interface TraceLink {
  readonly text: string;
  /** From `captureSite`. */
  readonly site: Pick<Error, 'stack'>;
  readonly outer: TraceLink | undefined;
}

/** What follows a piece of work across `await`s, timers and callbacks. */
export interface Context {
  readonly scope: Scope | undefined;
  readonly trace?: TraceLink;
  /** Gets each failure first, and returns true to keep it from the scope. */
  readonly intercept?: (failure: Failure) => boolean;
}

interface RunningFile {
  readonly scope: Scope;
  /** The scope that the runner is in now. */
  running: Scope | undefined;
  /** One of its tests has had a gate. */
  hasGates: boolean;
  readonly states: Map<object, unknown>;
}

const storage = new AsyncLocalStorage<Context>();

// A module's variable, because `test()`, `expect()` and the rest are plain functions, and a callback from native code
// or from the runner has no context to find its file by.
let file: RunningFile | undefined;

/** Makes `scope` that of the file that runs now. */
export function enterFile(scope: Scope): void {
  file = { scope, running: scope, hasGates: false, states: new Map() };
}

/** Drops all that `perFile` holds for the file. */
export function leaveFile(): void {
  file = undefined;
}

/** The scope of the file that runs now. Whatever must not reach the next file is undone in its `restore` phase. */
export function fileScope(): Scope | undefined {
  return file?.scope;
}

/** State that is made on first use in each test file. Code that runs outside any file shares one more. */
export function perFile<State>(create: () => State): () => State {
  const outside = new Map<object, unknown>();
  return function stateOfFile() {
    const states = file?.states ?? outside;
    const known = states.get(stateOfFile);
    if (known !== undefined) return known as State;
    if (!states.has(stateOfFile)) states.set(stateOfFile, create());
    return states.get(stateOfFile) as State;
  };
}

/** The host of the running file or, where none runs, of the scope that started the code that asks. */
export function currentHost(): Host {
  return (file ?? storage.getStore())?.scope?.host ?? STANDALONE_HOST;
}

/** The scope that the runner is in now, whoever started the code that asks. */
export function runningScope(): Scope | undefined {
  return file?.running;
}

export function setRunningScope(scope: Scope | undefined): void {
  if (file) file.running = scope;
}

export function currentContext(): Context {
  return storage.getStore() ?? { scope: file?.running };
}

/** The scope that started the code that asks. It may have ended. */
export function currentScope(): Scope | undefined {
  return storage.getStore()?.scope ?? file?.running;
}

/** Sends the mock calls of the scope's work through `gate`. */
export function setGate(scope: Scope, gate: AnswerGate): void {
  scope.gate = gate;
  if (file) file.hasGates = true;
}

/** The gate of the test that started the code that asks. Where nothing is explored, asking costs next to nothing. */
export function currentGate(): AnswerGate | undefined {
  return file?.hasGates ? currentScope()?.gate : undefined;
}

/** The scope that owns what is made now: the current one or, when that has ended, the running one. */
export function owningScope(caller: string): Scope {
  const current = currentScope();
  const scope = (current?.ended && runningScope()) || current;
  if (!scope) throw new Error(`${caller} needs a running test file. Run this file with "tmock run".`);
  return scope;
}

export function runInContext<T>(context: Context, work: () => T): T {
  return storage.run(context, work);
}
