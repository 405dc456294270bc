import { indented, listSome } from '../print/print-text.ts';
import { printValue } from '../print/print-value.ts';
import type { BaseMatcher, Why } from './base.ts';

/** Tests a part of a value, and words the outcome after `subject`, such as "whose size". */
export function testPart(matcher: BaseMatcher, part: unknown, subject: string, why: Why | undefined): boolean {
  if (!why) return matcher.test(part);
  const { matched, clause, verdict } = matcher.judge(part);
  const statement = `${subject} is ${printValue(part)}`;
  if (clause) why(`${statement}, ${clause}`, verdict);
  else why(statement, matcher.describe(!matched));
  return matched;
}

/** Says how an element fares: "element 2, whose field `price` is 0, is not > 0". */
export function explainElement(matcher: BaseMatcher, element: unknown, index: number): string {
  const { matched, clause, verdict } = matcher.judge(element);
  if (verdict && clause.startsWith('whose ')) return `element ${index}, ${clause}, ${verdict}`;
  const statement = `element ${index} is ${printValue(element)}`;
  if (!clause) return `${statement}, which ${matcher.describe(!matched)}`;
  return `${statement}, ${clause}${verdict ? `, which ${verdict}` : ''}`;
}

/** A clause about the elements at `indices`: on the same line for one, a line each for more. */
export function listElements(indices: number[], explain: (index: number) => string): string {
  const lines = listSome(indices, explain, 5);
  if (lines.length === 0) return '';
  return lines.length === 1 ? `where ${lines[0]}` : `where${indented(lines)}`;
}
