import { isAbsolute, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { requireArgument, requireFunction } from '../matchers/arguments.ts';
import { tagOf } from '../print/object-state.ts';
import { printValue } from '../print/print-value.ts';
import { currentContext, currentScope, runInContext } from '../scope/context.ts';
import { deliver, FatalFailure, recordFailure } from '../scope/failure.ts';
import type { Scope } from '../scope/scope.ts';
import { captureSite, codeFrameAt, framesOf } from '../scope/site.ts';
import { rethrowFrom } from '../scope/thrown-traces.ts';
import { currentCapture } from './capture.ts';
import { type Message, textOf } from './report.ts';
import { isPlainPromise } from './thenable.ts';

/** The attributes that GoogleTest's reports already give to a test, a suite and the run. */
const RESERVED_KEYS: Record<Scope['kind'], string[]> = {
  test: ['classname', 'file', 'line', 'name', 'status', 'time', 'type_param', 'value_param'],
  suite: ['disabled', 'errors', 'failures', 'name', 'skipped', 'tests', 'time', 'timestamp'],
  file: ['disabled', 'errors', 'failures', 'name', 'random_seed', 'tests', 'time', 'timestamp'],
};

const TRACE_DEPTH = 3;

/** Records a failure and goes on. */
export function addFailure(message: Message = 'Failed'): void {
  recordFailure(textOf(message));
}

/** Records a failure at a line of any file, such as one of test data, and goes on. `file` is a path or a `URL`. */
export function addFailureAt(
  file: string | { readonly href: string },
  line: number,
  message: Message = 'Failed',
): void {
  requireArgument(
    typeof file === 'string' ? file !== '' : tagOf(Object(file)) === 'URL',
    'addFailureAt',
    'a file',
    file,
  );
  requireArgument(Number.isInteger(line) && line >= 1, 'addFailureAt', 'a line number, from 1', line);
  const location = { file: reportedPath(file), line, column: 1 };
  const stack = framesOf(captureSite(addFailureAt));
  deliver({ message: textOf(message), fatal: false, location, codeFrame: codeFrameAt(location), stack });
}

/** Reports hold paths that are relative and have forward slashes. */
function reportedPath(file: string | { readonly href: string }): string {
  const path = String(file).startsWith('file:') ? fileURLToPath(String(file)) : String(file);
  return (isAbsolute(path) ? relative('.', path) : path).replaceAll(sep, '/');
}

/** Records a failure and ends the test. */
export function fail(message: Message = 'Failed'): never {
  const text = textOf(message);
  recordFailure(text, { fatal: true });
  throw new FatalFailure(text);
}

function failuresSoFar(): { fatal: boolean }[] {
  return [...(currentScope()?.failures ?? []), ...(currentCapture()?.failures ?? [])];
}

/** Whether the test has had a failure of any kind. */
export function hasFailure(): boolean {
  return failuresSoFar().length > 0;
}

/** Whether the test has had a failure that was to end it. */
export function hasFatalFailure(): boolean {
  return failuresSoFar().some(({ fatal }) => fatal);
}

/** Whether the test has had a failure that let it go on. */
export function hasNonfatalFailure(): boolean {
  return failuresSoFar().some(({ fatal }) => !fatal);
}

/** Failures inside `work` carry `text`, also after an `await`. Returns what `work` returns. */
export function scopedTrace<T>(text: string | number, work: () => T): T {
  requireFunction('scopedTrace', work);
  const context = currentContext();
  const site = captureSite(scopedTrace, TRACE_DEPTH);
  const trace = { text: typeof text === 'string' ? text : printValue(text), site, outer: context.trace };
  const traced = { ...context, trace };
  try {
    const result = runInContext(traced, work);
    return isPlainPromise(result) ? (result.catch((thrown) => rethrowFrom(traced, thrown)) as T) : result;
  } catch (thrown) {
    return rethrowFrom(traced, thrown);
  }
}

/** Adds a key and a value to the reports, on the test, suite or run that is current. */
export function recordProperty(key: string, value: string | number | bigint | boolean): void {
  requireArgument(typeof key === 'string' && key !== '', 'recordProperty', 'a name as its key', key);
  const scope = currentScope();
  if (!scope) throw new Error('recordProperty() needs a running test file. Run this file with "tmock run".');
  const reserved = RESERVED_KEYS[scope.kind];
  if (reserved.includes(key))
    recordFailure(`recordProperty() cannot use the key '${key}'. The reports reserve ${reserved.join(', ')}.`);
  else
    scope.sink.property(
      key,
      typeof value === 'string' ? value : typeof value === 'object' ? printValue(value) : String(value),
    );
}
