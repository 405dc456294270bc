import type { Failure, StackFrame, Trace } from '../events.ts';
import { type Context, currentContext, type TraceLink } from './context.ts';
import { captureSite, codeFrameAt, framesOf, locate, locationAmong, type Site } from './site.ts';

/** Unwinds a test whose failure is already recorded, so whoever catches it records nothing more. */
export class FatalFailure extends Error {
  override readonly name = 'FatalFailure';
}

/** Unwinds a test that has already been marked as skipped. */
export class SkipSignal extends Error {
  override readonly name = 'SkipSignal';
}

export interface FailureDetails {
  fatal?: boolean;
  diff?: string;
  /** Where it happened. The default is the caller's stack. */
  site?: Site;
  /** Whose failure it is. The default is the current context. */
  context?: Context;
}

function tracesOf(innermost: TraceLink): Trace[] {
  const traces: Trace[] = [];
  for (let link: TraceLink | undefined = innermost; link; link = link.outer)
    traces.push({ text: link.text, location: locate(link.site) });
  return traces;
}

export function failureAt(message: string, fatal: boolean, stack: StackFrame[]): Failure {
  const location = locationAmong(stack);
  return location ? { message, fatal, location, codeFrame: codeFrameAt(location), stack } : { message, fatal };
}

/** Of more, only the latest can bear on a failure. */
const MOST_FOOTNOTES = 5;

function addFootnotes(failure: Failure, footnotes: Set<() => string | undefined>): void {
  const lines: string[] = [];
  for (const footnote of footnotes) {
    const text = footnote();
    if (text !== undefined && footnotes.delete(footnote)) lines.push(text);
  }
  failure.message = [failure.message, ...lines.slice(-MOST_FOOTNOTES)].join('\n');
}

/** Hands a finished failure to its context. */
export function deliver(failure: Failure, context: Context = currentContext()): void {
  if (context.trace) failure.traces = tracesOf(context.trace);
  if (context.scope?.footnotes) addFootnotes(failure, context.scope.footnotes);
  if (context.intercept?.(failure)) return;
  // With no runner there is no report to carry the failure, and dropping it would be a pass by accident.
  if (!context.scope) throw new Error(failure.message);
  context.scope.fail(failure);
  context.scope.host.breakOnFailure?.(failure);
}

/** Records a failure and returns. For a fatal one the caller goes on to throw a `FatalFailure`. */
export function recordFailure(message: string, details: FailureDetails = {}): void {
  const failure = failureAt(message, details.fatal ?? false, framesOf(details.site ?? captureSite(recordFailure)));
  if (details.diff) failure.diff = details.diff;
  deliver(failure, details.context);
}
