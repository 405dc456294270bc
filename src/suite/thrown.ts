import { types } from 'node:util';
import { diffValues } from '../diff/diff-values.ts';
import type { Failure, SourceLocation } from '../events.ts';
import { printValue } from '../print/print-value.ts';
import { failureAt } from '../scope/failure.ts';
import { framesOf, locate, type Site } from '../scope/site.ts';

const MAX_CAUSES = 8;
const MAX_MESSAGE = 20_000;
/** Only the head of what `node:assert` says: the rest is a diff, and the failure has its own. */
const ASSERT_HEADLINE = /^Expected [^\n]*(?:equal|reference-equal[^\n]*):(?=\n)/;

/** A thrown value may be hostile, down to its getters. */
function read(value: unknown, key: string): unknown {
  try {
    return (value as Record<string, unknown>)[key];
  } catch {
    return undefined;
  }
}

function isError(value: unknown): boolean {
  try {
    return types.isNativeError(value) || value instanceof Error;
  } catch {
    return false;
  }
}

function stackOf(value: unknown): Site {
  const stack = read(value, 'stack');
  if (typeof stack !== 'string') return {};
  // A message may quote another stack, whose frames are not this error's.
  const message = read(value, 'message');
  const start = typeof message === 'string' && message !== '' ? stack.indexOf(message) : -1;
  const ownText = start >= 0 && !stack.slice(0, start).includes('\n    at ');
  return { stack: ownText ? stack.slice(start + (message as string).length) : stack };
}

function diffOf(error: unknown): string | undefined {
  const [expected, actual] = [read(error, 'expected'), read(error, 'actual')];
  if ((expected === undefined && actual === undefined) || read(error, 'showDiff') === false) return undefined;
  const operator = read(error, 'operator');
  const comparesValues = read(error, 'code') !== 'ERR_ASSERTION' || /^(deep|strict|partial|==$)/.test(`${operator}`);
  return comparesValues && !isFailedAssertOk(error) ? diffValues(expected, actual) : undefined;
}

function isFailedAssertOk(error: unknown): boolean {
  return (
    read(error, 'code') === 'ERR_ASSERTION' && read(error, 'operator') === '==' && read(error, 'expected') === true
  );
}

function messageOf(error: unknown, hasDiff: boolean): string {
  const message = read(error, 'message');
  if (typeof message !== 'string') return printValue(message);
  if (read(error, 'code') !== 'ERR_ASSERTION' || !read(error, 'generatedMessage')) return message;
  // Node quotes the file on disk at a position in the compiled code, which is often another expression.
  if (isFailedAssertOk(error)) return `Expected a truthy value, got ${printValue(read(error, 'actual'))}`;
  const headline = hasDiff ? ASSERT_HEADLINE.exec(message)?.[0] : undefined;
  if (!headline) return message;
  const [expected, actual] = [printValue(read(error, 'expected')), printValue(read(error, 'actual'))];
  const isShort = expected.length + actual.length < 80 && !`${expected}${actual}`.includes('\n');
  return isShort ? `${headline} expected ${expected}, got ${actual}` : headline;
}

function headline(error: unknown, hasDiff = false): string {
  if (!isError(error)) return printValue(error);
  const name = read(error, 'name');
  const message = messageOf(error, hasDiff);
  const text = message.length > MAX_MESSAGE ? `${message.slice(0, MAX_MESSAGE)}… (cut)` : message.trimEnd();
  return `${typeof name === 'string' && name !== '' ? name : 'Error'}${text === '' ? '' : `: ${text}`}`;
}

function at(location: SourceLocation | undefined): string {
  return location ? ` (${location.file}:${location.line})` : '';
}

/** The causes and aggregated errors behind `error`, a line each. */
function causesOf(error: unknown): string {
  const seen = new Set([error]);
  let text = '';
  for (const outer of seen) {
    const errors = read(outer, 'errors');
    const aggregated: unknown[] = read(outer, 'name') === 'AggregateError' && Array.isArray(errors) ? errors : [];
    for (const inner of [read(outer, 'cause'), ...aggregated]) {
      if (inner === undefined || seen.has(inner)) continue;
      if (seen.size > MAX_CAUSES) return `${text}\n…`;
      seen.add(inner);
      text += `\nCaused by${at(locate(stackOf(inner)))}: ${headline(inner)}`;
    }
  }
  return text;
}

/** For the globals that a newcomer expects. */
function cureFor(error: unknown): string {
  const message = read(error, 'name') === 'ReferenceError' ? read(error, 'message') : undefined;
  const name = typeof message === 'string' ? (/^(\w+) is not defined$/.exec(message)?.[1] ?? '') : '';
  if (/^(document|window)$/.test(name)) return "\nFor a DOM, set \"environment\" to 'jsdom' or 'happy-dom'.";
  const isCompat = /^(expect|vi|jest)$/.test(name);
  if (!isCompat && !/^(describe|it|test|(before|after)(Each|All))$/.test(name)) return '';
  return 'describe' in globalThis
    ? ''
    : `\nImport it from '${isCompat ? 'tmock/compat' : 'tmock'}', or pass --globals.`;
}

/** Any thrown value as a fatal failure. `fallback` says where, for a value that has no stack in the user's code. */
export function failureFromThrown(thrown: unknown, fallback?: Site, preface = ''): Failure {
  const diff = diffOf(thrown);
  const message = isError(thrown)
    ? `${headline(thrown, diff !== undefined)}${causesOf(thrown)}${cureFor(thrown)}`
    : `A value that is not an Error was thrown: ${printValue(thrown)}`;
  const frames = framesOf(stackOf(thrown));
  const failure = failureAt(`${preface}${message}`, true, frames.length > 0 ? frames : framesOf(fallback));
  if (diff) failure.diff = diff;
  return failure;
}
