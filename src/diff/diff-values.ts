import { types } from 'node:util';
import { actsAsMatcher } from '../matchers/equality/asymmetric.ts';
import { customEqualities } from '../matchers/equality/custom.ts';
import { equals } from '../matchers/equality/equals.ts';
import { quickEquals } from '../matchers/equality/quick.ts';
import { Walk } from '../matchers/equality/walk.ts';
import { addedPrinterFor, inspectorOf } from '../print/custom-printers.ts';
import { enumerableKeys, isList, tagOf } from '../print/object-state.ts';
import { opaqueLabel } from '../print/opaque.ts';
import { classPrefix, printKey, printValue } from '../print/print-value.ts';
import { align } from './align.ts';
import { DiffLines } from './diff-lines.ts';
import { diffText, needsTextDiff } from './diff-text.ts';

type Entries = ReadonlyMap<unknown, unknown>;

const DEEPEST = 10;
const MOST_PAIRS_IN_A_ROW = 8;

/** A short diff in the form of `Failure.diff`, or undefined when it would show nothing. It never throws. */
export function diffValues(expected: unknown, actual: unknown): string | undefined {
  try {
    const differ = new Differ();
    if (differ.same(expected, actual)) return undefined;
    differ.diff('', expected, actual);
    return differ.out.text();
  } catch {
    return undefined;
  }
}

/** Whether a diff goes into the two values, and so shows more than printing them does. */
export function diffsByParts(expected: unknown, actual: unknown): boolean {
  try {
    if (typeof expected === 'string' && typeof actual === 'string') return needsTextDiff(expected, actual);
    return hasParts(expected) && hasParts(actual) && Object.getPrototypeOf(expected) === Object.getPrototypeOf(actual);
  } catch {
    return false;
  }
}

function hasParts(value: unknown): value is object {
  if (typeof value !== 'object' || value === null || opaqueLabel(value) !== undefined) return false;
  if (actsAsMatcher(value) || addedPrinterFor(value) || customEqualities.find(value)) return false;
  if (isList(value) || types.isMap(value)) return true;
  return (
    tagOf(value) === 'Object' && !inspectorOf(value) && (classPrefix(value) === '' || enumerableKeys(value).length > 0)
  );
}

function fieldsOf(value: object): Entries {
  return new Map(enumerableKeys(value).map((key) => [key, (value as Record<PropertyKey, unknown>)[key]]));
}

/** Walks two values side by side. A matcher that is satisfied counts as no change. */
class Differ {
  readonly out = new DiffLines();
  readonly #open: unknown[] = [];
  readonly #unequal = new Map<unknown, unknown>();

  diff(label: string, expected: unknown, actual: unknown): void {
    const { out } = this;
    if (this.#open.includes(actual)) {
      out.add(' ', `${label}[Circular]`);
    } else if (out.depth >= DEEPEST || !diffsByParts(expected, actual)) {
      this.#whole(label, printValue(expected), printValue(actual));
    } else if (typeof actual === 'string') {
      if (label) out.add(' ', label.trimEnd());
      out.depth += label ? 1 : 0;
      diffText(expected as string, actual, out);
      out.depth -= label ? 1 : 0;
    } else {
      this.#container(label, expected as object, actual as object);
    }
  }

  /** One walk finds every level on the way to a difference, so going down to it does not compare the rest again. */
  same(expected: unknown, actual: unknown): boolean {
    if (this.#unequal.has(actual) && this.#unequal.get(actual) === expected) return false;
    const remember = (part: object, wanted: object): unknown => this.#unequal.set(part, wanted);
    return quickEquals(actual, expected) ?? new Walk(0, remember).equals(actual, expected);
  }

  #whole(label: string, wanted: string, got: string): void {
    if (wanted !== got) this.out.add('-', `${label}${wanted}`);
    this.out.add(wanted === got ? ' ' : '+', `${label}${got}`);
  }

  #container(label: string, expected: object, actual: object): void {
    const { out } = this;
    out.add(' ', `${label}${classPrefix(actual)}${isList(actual) ? '[' : '{'}`);
    this.#open.push(actual);
    out.depth++;
    if (isList(actual)) this.#items(expected as ArrayLike<unknown>, actual);
    else if (types.isMap(actual)) this.#entries(expected as Entries, actual, 'item', (key) => `${printValue(key)} => `);
    else this.#entries(fieldsOf(expected), fieldsOf(actual), 'field', (key) => `${printKey(key as PropertyKey)}: `);
    out.depth--;
    this.#open.pop();
    out.add(' ', isList(actual) ? ']' : '}');
  }

  #items(expected: ArrayLike<unknown>, actual: ArrayLike<unknown>): void {
    const { out } = this;
    const hunks = align(expected.length, actual.length, (left, right) => this.same(expected[left], actual[right]));
    for (const [position, { same, expectedAt, expectedCount, actualAt, actualCount }] of hunks.entries()) {
      if (out.isFull) return;
      const printActual = (offset: number): string => printValue(actual[actualAt + offset]);
      if (same) {
        out.unchanged(actualCount, 'item', { start: position === 0, end: position === hunks.length - 1 }, printActual);
        continue;
      }
      let paired = 0;
      for (; paired < Math.min(expectedCount, actualCount, MOST_PAIRS_IN_A_ROW) && !out.isFull; paired++)
        this.diff('', expected[expectedAt + paired], actual[actualAt + paired]);
      out.changed('-', expectedCount - paired, 'item', (offset) => printValue(expected[expectedAt + paired + offset]));
      out.changed('+', actualCount - paired, 'item', (offset) => printActual(paired + offset));
    }
  }

  #entries(expected: Entries, actual: Entries, noun: string, labelOf: (key: unknown) => string): void {
    const { out } = this;
    const line = (key: unknown, side: Entries): string => `${labelOf(key)}${printValue(side.get(key))}`;
    const wanted = withKeysOf(actual, expected);
    let unchanged: unknown[] = [];
    let start = true;
    const flush = (end: boolean): void => {
      out.unchanged(unchanged.length, noun, { start, end }, (offset) => line(unchanged[offset], actual));
      unchanged = [];
      start = false;
    };
    for (const key of new Set([...wanted.keys(), ...actual.keys()])) {
      if (out.isFull) return;
      const inBoth = wanted.has(key) && actual.has(key);
      if (inBoth && this.same(wanted.get(key), actual.get(key))) {
        unchanged.push(key);
        continue;
      }
      flush(false);
      if (inBoth) this.diff(labelOf(key), wanted.get(key), actual.get(key));
      else if (wanted.has(key)) out.add('-', line(key, wanted));
      else out.add('+', line(key, actual));
    }
    flush(true);
  }
}

/** The expected entries, with each key that is an object replaced by the actual key that equals it. */
function withKeysOf(actual: Entries, expected: Entries): Entries {
  const free = new Set([...actual.keys()].filter((key) => !expected.has(key)));
  const partnerOf = (key: unknown): unknown => {
    if (typeof key !== 'object' || actual.has(key)) return key;
    for (const candidate of free) if (equals(candidate, key) && free.delete(candidate)) return candidate;
    return key;
  };
  return new Map([...expected].map(([key, value]) => [partnerOf(key), value]));
}
