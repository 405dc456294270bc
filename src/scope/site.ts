import type { CodeFrame, SourceLocation, StackFrame } from '../events.ts';
import { currentHost } from './context.ts';

/** A captured stack. V8 turns it into text only when `stack` is read, so capturing is cheap and locating is not. */
export interface Site {
  readonly stack?: string;
}

export type AnyFunction = (...args: never[]) => unknown;

const FULL_DEPTH = 40;
const LINES_AROUND = 2;
const LONGEST_LINE = 240;
const RealError = Error;
const { captureStackTrace } = Error;

/** Captures the stack above the innermost call of `entry`. On a hot path, pass the public function and a small depth. */
export function captureSite(entry: AnyFunction = captureSite, depth: number = FULL_DEPTH): Site {
  const site = {};
  const limit = RealError.stackTraceLimit;
  RealError.stackTraceLimit = depth;
  captureStackTrace(site, entry);
  RealError.stackTraceLimit = limit;
  return site;
}

export function framesOf(site: Site | undefined): StackFrame[] {
  const stack = site?.stack;
  return typeof stack === 'string' ? currentHost().userFrames(stack) : [];
}

/** The innermost frame in the project's own code, or failing that in a package. */
export function locationAmong(frames: readonly StackFrame[]): SourceLocation | undefined {
  const frame = frames.find(({ file }) => !file.includes('node_modules/')) ?? frames[0];
  return frame && { file: frame.file, line: frame.line, column: frame.column };
}

export function locate(site: Site | undefined): SourceLocation | undefined {
  return locationAmong(framesOf(site));
}

/** `file:line`, for use inside a message. */
export function describeSite(site: Site | undefined): string {
  const location = locate(site);
  return location ? `${location.file}:${location.line}` : 'an unknown place';
}

export function codeFrameAt({ file, line }: SourceLocation): CodeFrame | undefined {
  const source = currentHost().sourceLines(file);
  if (!source || line > source.length) return undefined;
  const firstLine = Math.max(1, line - LINES_AROUND);
  const lines = source
    .slice(firstLine - 1, line + LINES_AROUND)
    .map((text) => (text.length > LONGEST_LINE ? `${text.slice(0, LONGEST_LINE)}…` : text));
  while (lines.length > line - firstLine + 1 && lines.at(-1)?.trim() === '') lines.pop();
  return { firstLine, lines };
}
