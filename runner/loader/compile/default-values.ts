// V8 counts no block for a default value. Behind a condition that is never true, the value gets a counter of its own.
import type * as Ast from 'acorn';
import type { Edits } from './edits.ts';
import { COUNTED_DEFAULT, namedValue } from './generated-names.ts';

const UP_TO_EQUALS = /(?:\/\*[\s\S]*?\*\/|\/\/.*|[^=])*?=/y;

export function countDefaultValue(pattern: Ast.AssignmentPattern, nameHelper: string | undefined, edits: Edits): void {
  const { left, right, end } = pattern;
  UP_TO_EQUALS.lastIndex = left.end;
  const start = left.end + (UP_TO_EQUALS.exec(edits.code)?.[0].length ?? 0);
  const isFunction =
    right.type === 'CallExpression'
      ? nameHelper !== undefined && (right.callee as Ast.Identifier).name === nameHelper
      : /(?:Function|Class)Expression$/.test(right.type);
  const [before, after] = isFunction && left.type === 'Identifier' ? namedValue(left.name) : ['', ''];
  edits.replace(start, start, COUNTED_DEFAULT + before);
  if (after) edits.replace(end, end, after);
}
