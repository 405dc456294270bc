import type { SourceLocation } from '../events.ts';
import { currentHost } from '../scope/context.ts';

const MOST_LINES = 40;
const LONGEST_SOURCE = 10_000;

const COMMENT = /\/\/.*|\/\*[\s\S]*?\*\//y;
const STRING = /'(?:\\[\s\S]|[^'\\\n])*'|"(?:\\[\s\S]|[^"\\\n])*"/y;
const REGEX = /\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n])+\//y;
const TEMPLATE_TEXT = /(?:\\[\s\S]|\$(?!\{)|[^`\\$])*(?:`|\$\{)/y;
/** Such as `<string, number>` in `new Map<string, number>()`. A formatted comparison has a space before its `<`. */
const TYPE_ARGUMENTS = /(?<=\w)<[\w\s,.|&'"[\]{}:?<>]*>/y;
const BEFORE_REGEX = /(?:^|[(,=:[!&|?{;]|=>|\breturn)\s*$/;

function tokenAt(pattern: RegExp, source: string, index: number): string | undefined {
  pattern.lastIndex = index;
  return pattern.exec(source)?.[0];
}

interface Argument {
  /** On one line, and without comments. */
  text: string;
  start: number;
  end: number;
}

/** Splits what follows a call's opening parenthesis into arguments, each on one line. An unfinished one is left out. */
export function splitArguments(source: string): string[] {
  return scanArguments(source, 0).args.map(({ text }) => text);
}

/** The arguments that begin at `from`, and the offset of the call's closing parenthesis if it has one. */
export function scanArguments(source: string, from: number): { args: Argument[]; close?: number } {
  const args: Argument[] = [];
  let [start, end] = [from, from];
  const open: string[] = [];
  let current = '';
  for (let index = from; index < source.length; ) {
    const character = source[index] as string;
    let token = character;
    let shown: string | undefined;
    if (character === '`' || (character === '}' && open.at(-1) === '${')) {
      if (character === '}') open.pop();
      token += tokenAt(TEMPLATE_TEXT, source, index + 1) ?? source.slice(index + 1);
      if (token.endsWith('${')) open.push('${');
      shown = token.replaceAll('\n', '\\n');
    } else if (character === '/') {
      const comment = tokenAt(COMMENT, source, index);
      token = comment ?? ((BEFORE_REGEX.test(current.slice(-20)) && tokenAt(REGEX, source, index)) || character);
      if (comment) shown = '';
    } else if (/\s/.test(character)) shown = current.endsWith(' ') ? '' : ' ';
    else if (`'"`.includes(character)) token = tokenAt(STRING, source, index) ?? character;
    else if (character === '<') token = tokenAt(TYPE_ARGUMENTS, source, index) ?? character;
    else if ('([{'.includes(character)) open.push(character);
    else if (open.length > 0 && ')]}'.includes(character)) open.pop();
    else if (open.length === 0 && ',)'.includes(character)) {
      if (current.trim()) args.push({ text: current.trim(), start, end });
      if (character === ')') return { args, close: index };
      [current, shown] = ['', ''];
    }
    if (current === '' || current === ' ') start = index;
    if ((shown ?? token).trim()) end = index + token.length;
    current += shown ?? token;
    index += token.length;
  }
  return { args };
}

/** The source text of each argument of the call to `name` at `location`. Empty if another call is there. */
export function argumentsAt(location: SourceLocation | undefined, name: string): string[] {
  const lines =
    location &&
    currentHost()
      .sourceLines(location.file)
      ?.slice(location.line - 1, location.line - 1 + MOST_LINES);
  if (!lines) return [];
  const source = lines.join('\n').slice(location.column - 1, location.column + LONGEST_SOURCE);
  const call = new RegExp(`^(?:await\\s+)?(?:[\\w$]+\\.)*${name}\\s*(?:<[^()]*>)?\\(`).exec(source);
  const texts = call ? splitArguments(source.slice(call[0].length)) : [];
  // After a spread, the texts no longer line up with the values.
  const spread = texts.findIndex((text) => text.startsWith('...'));
  return spread < 0 ? texts : texts.slice(0, spread);
}
