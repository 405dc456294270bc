import { clip } from '../print/print-text.ts';
import { printValue } from '../print/print-value.ts';
import { FatalFailure, recordFailure } from '../scope/failure.ts';
import { captureSite, locate, type Site } from '../scope/site.ts';
import { argumentsAt } from './source-text.ts';

/** Text to add to a failure, or a function that makes it only then. */
export type Message = string | (() => string);

/** The name of the public function. Those that start with "assert" are fatal. */
export type AssertionName = `expect${string}` | `assert${string}`;

export interface Report {
  name: AssertionName;
  message: Message | undefined;
  /** Words the failure, given the source text of the call's arguments, as far as it is known. */
  describe(sources: (string | undefined)[]): string;
  diff?: string | undefined;
  /** For an assertion that fails after an `await`, when its caller is no longer on the stack. */
  site?: Site | undefined;
}

const LONGEST_EXPRESSION = 120;

export function textOf(message: Message): string {
  try {
    const text: unknown = typeof message === 'function' ? message() : message;
    return typeof text === 'string' ? text : printValue(text);
  } catch (error) {
    return `(The message function threw ${printValue(error)}.)`;
  }
}

/** Records a failed assertion. A fatal one then throws. */
export function report({ name, message, describe, diff, site = captureSite() }: Report): false {
  const sources = argumentsAt(locate(site), name).map((source) => clip(source, LONGEST_EXPRESSION));
  const text = `${describe(sources)}${message === undefined ? '' : `\n${textOf(message)}`}`;
  const fatal = name.startsWith('assert');
  recordFailure(text, { fatal, diff, site });
  if (fatal) throw new FatalFailure(text);
  return false;
}
