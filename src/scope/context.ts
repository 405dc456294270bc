import { AsyncLocalStorage } from 'node:async_hooks';
import type { Failure } from '../events.ts';
import type { SuiteNode } from '../suite/tree.ts';
import type { Scope } from './scope.ts';
import type { Site } from './site.ts';

export interface TraceLink {
  readonly text: string;
  readonly site: Site;
  readonly outer: TraceLink | undefined;
}

/** What follows a piece of work across `await`s, timers and callbacks. */
export interface Context {
  readonly scope: Scope | undefined;
  /** The `describe` whose body this is. */
  readonly declaring?: SuiteNode;
  readonly trace?: TraceLink;
  /** Gets each failure first, and returns true to keep it from the scope. */
  readonly intercept?: (failure: Failure) => boolean;
}

const storage = new AsyncLocalStorage<Context>();
let running: Scope | undefined;
let file: Scope | undefined;

/** The scope of the file that runs now. Whatever must not reach the next file is undone in its `restore` phase. */
export function fileScope(): Scope | undefined {
  return file;
}

export function setFileScope(scope: Scope | undefined): void {
  file = scope;
  running = scope;
}

/** The scope that the runner is in now, whoever started the code that asks. */
export function runningScope(): Scope | undefined {
  return running;
}

export function setRunningScope(scope: Scope | undefined): void {
  running = scope;
}

export function currentContext(): Context {
  return storage.getStore() ?? { scope: running };
}

/** The scope that started the code that asks. It may have ended. */
export function currentScope(): Scope | undefined {
  return storage.getStore()?.scope ?? running;
}

/** The scope that owns what is made now: the current one or, when that has ended, the running one. */
export function owningScope(caller: string): Scope {
  const current = currentScope();
  const scope = current?.ended && running ? running : current;
  if (!scope) throw new Error(`${caller} needs a running test file. Run this file with "tmock run".`);
  return scope;
}

export function runInContext<T>(context: Context, work: () => T): T {
  return storage.run(context, work);
}
