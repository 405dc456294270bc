import { classNameOf } from '../print/object-state.ts';
import { firstDifference, indented, isIdentifier } from '../print/print-text.ts';
import { printValue } from '../print/print-value.ts';
import { adoptMatcher } from './base.ts';
import { actsAsMatcher } from './equality/asymmetric.ts';
import type { Step } from './equality/comparison.ts';
import { type LocatedDifference, Walk } from './equality/walk.ts';

const MOST_LISTED = 10;
const STEPS_AT_EACH_END = 6;
/** In shorter text the eye finds the difference. */
const LONG_TEXT = 40;

/** The first few places where two values differ. What a getter or a matcher throws passes through. */
export function findDifferences(actual: unknown, expected: unknown): LocatedDifference[] {
  const walk = new Walk(MOST_LISTED + 1);
  walk.equals(actual, expected);
  return walk.findings;
}

/** A clause that gives the path to each difference. Empty when the two printed values say it all. */
export function explainDifferences(actual: unknown, expected: unknown): string {
  const findings = findDifferences(actual, expected);
  const lines = findings.slice(0, MOST_LISTED).map(describeDifference);
  if (findings.length > MOST_LISTED) lines.push('and more');
  const [first] = findings;
  if (lines.length !== 1) return first ? `where${indented(lines)}` : '';
  if (first?.path.length === 0 && first.difference.kind === 'value') return remarkOn(actual, expected);
  return `where ${lines[0]}`;
}

function printStep(step: Step): string {
  if (typeof step === 'object') return `.get(${printValue(step.mapKey)})`;
  return isIdentifier(step) ? `.${step}` : `[${printValue(step)}]`;
}

function printPath(path: Step[]): string {
  const omitted = path.length - 2 * STEPS_AT_EACH_END;
  if (omitted <= STEPS_AT_EACH_END) return path.map(printStep).join('');
  return `${printPath(path.slice(0, STEPS_AT_EACH_END))}…(${omitted} more steps)…${printPath(path.slice(-STEPS_AT_EACH_END))}`;
}

function describeClass(value: unknown): string {
  const name = classNameOf(value as object);
  return name ? `class ${name}` : 'no prototype';
}

/** The path to a difference, and both values there. */
export function describeDifference({ path, difference }: LocatedDifference): string {
  const place = printPath(path) || 'it';
  switch (difference.kind) {
    case 'value':
      return `${place} ${describeValues(difference.actual, difference.expected)}`;
    case 'length':
      return `${place} has length ${difference.actual}, expected ${difference.expected}`;
    case 'missing':
      return `${place} is missing, expected ${printValue(difference.expected)}`;
    case 'extra':
      return `${place} is ${printValue(difference.actual)}, expected to be absent`;
    case 'missingMember':
      return `${place} lacks the member ${printValue(difference.expected)}`;
    case 'extraMember':
      return `${place} has the extra member ${printValue(difference.actual)}`;
    case 'custom':
      return `${place} differs by the function given to addEquality`;
    case 'class': {
      const [got, wanted] = [describeClass(difference.actual), describeClass(difference.expected)];
      return `${place} has ${got}, expected ${got === wanted ? 'another prototype of the same name' : wanted}`;
    }
    case 'hidden': {
      const name = classNameOf(difference.actual as object);
      return (
        `${place} is a different ${name}, whose state cannot be seen. ` +
        `Use ref() to ask for the same object, or addEquality(${name}, fn) to say when two are equal`
      );
    }
  }
}

function describeValues(actual: unknown, expected: unknown): string {
  if (actsAsMatcher(expected)) {
    const matcher = adoptMatcher(expected);
    return `is ${printValue(actual)}, ${matcher.explain(actual) || `which ${matcher.describe(true)}`}`;
  }
  const remark = remarkOn(actual, expected);
  return `is ${printValue(actual)}${remark && ` (${remark})`}, expected ${printValue(expected)}`;
}

/** Points out a difference that the printed values hide. */
function remarkOn(actual: unknown, expected: unknown): string {
  if (typeof actual === 'string' && typeof expected === 'string') {
    if (actual.normalize() === expected.normalize()) return 'which differs only in Unicode normalisation';
    if (Math.min(actual.length, expected.length) < LONG_TEXT) return '';
    return `which first differs at index ${firstDifference(actual, expected)}`;
  }
  if (actual === 0 && expected === 0) return 'which is a zero of the other sign';
  return printValue(actual) === printValue(expected) ? 'which prints alike but is not the same one' : '';
}
