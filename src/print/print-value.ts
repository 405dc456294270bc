import { types } from 'node:util';
import { addedPrinterFor, inspected } from './custom-printers.ts';
import { classNameOf, enumerableKeys, hiddenKeys, isError, isList, namedKeys, tagOf } from './object-state.ts';
import { opaqueLabel } from './opaque.ts';
import { clip, count, isIdentifier, quote, showInvisible } from './print-text.ts';

type Fields = Record<PropertyKey, unknown>;

const DEEPEST = 6;
const MOST_ITEMS = 20;
const LONGEST_TEXT = 200;
/** Once about this many characters are out, the open containers are cut short. */
const BUDGET = 600;
/** Looking for named fields on a longer list costs more than it is worth. */
const LONG_LIST = 1000;

/** A value as text of bounded length. It never throws, whatever the value does. */
export function printValue(value: unknown): string {
  return typeof value === 'string' ? quote(value, BUDGET) : new Printer().print(value);
}

export function printKey(key: PropertyKey): string {
  if (typeof key === 'symbol') return `[${printValue(key)}]`;
  return isIdentifier(key) ? key : printValue(key);
}

function printFunction(value: CallableFunction): string {
  const name = clip(String(value.name), LONGEST_TEXT) || '(anonymous)';
  return /^class\b/.test(Function.prototype.toString.call(value)) ? `[class ${name}]` : `[Function ${name}]`;
}

function printPrimitive(value: unknown): string {
  if (typeof value === 'string') return quote(value, LONGEST_TEXT);
  return Object.is(value, -0) ? '-0' : clip(typeof value === 'bigint' ? `${value}n` : String(value), LONGEST_TEXT);
}

/** What comes before an object's bracket: nothing for a plain object or array, else its class and a space. */
export function classPrefix(value: object): string {
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === Array.prototype) return '';
  return `${classNameOf(value) ?? '[no prototype]'} `;
}

class Printer {
  readonly #open: unknown[] = [];
  #spent = 0;

  print(value: unknown): string {
    const before = this.#spent;
    const text = this.#printSafely(value);
    this.#spent = before + text.length;
    return text;
  }

  #printSafely(value: unknown): string {
    if (value === null || (typeof value !== 'object' && typeof value !== 'function')) return printPrimitive(value);
    if (this.#open.includes(value)) return '[Circular]';
    this.#open.push(value);
    try {
      return opaqueLabel(value) ?? (typeof value === 'function' ? printFunction(value) : this.#printObject(value));
    } catch {
      return '[a value that cannot be printed]';
    } finally {
      this.#open.pop();
    }
  }

  #printObject(value: object): string {
    if (this.#open.length > DEEPEST + 1) return `[${classNameOf(value) ?? 'Object'}]`;
    try {
      return this.#printCustom(value) ?? this.#printStructure(value);
    } catch (error) {
      return `${this.#printStructure(value)} (its printer threw ${this.print(error)})`;
    }
  }

  #printCustom(value: object): string | undefined {
    const added = addedPrinterFor(value);
    if (added) return clip(String(added(value as never)), 2 * BUDGET);
    if (tagOf(value) === 'URL') return `${classPrefix(value)}${this.print(String(value))}`;
    const shown = inspected(value, DEEPEST + 1 - this.#open.length, (part) => this.print(part));
    if (shown !== value) return typeof shown === 'string' ? clip(shown, 2 * BUDGET) : this.print(shown);
    if (!('asymmetricMatch' in value)) return undefined;
    const { toAsymmetricMatcher, sample } = value as Fields;
    if (typeof toAsymmetricMatcher === 'function') return String(toAsymmetricMatcher.call(value));
    return sample === undefined ? undefined : `${String(value)} ${this.print(sample)}`;
  }

  #printStructure(value: object): string {
    const prefix = classPrefix(value);
    if (isList(value)) return `${prefix}[${[...this.#items(value), ...this.#namedFields(value)].join(', ')}]`;
    if (types.isAnyArrayBuffer(value)) return `${prefix}[${this.#items(new Uint8Array(value)).join(', ')}]`;
    if (types.isDataView(value))
      return `${prefix}[${this.#items(new Uint8Array(value.buffer, value.byteOffset, value.byteLength)).join(', ')}]`;

    const head = this.#head(value);
    const entries = this.#entries(value);
    const hidden = hiddenKeys(value, head !== undefined || entries !== undefined);
    const errorKeys = isError(value) ? ['cause', 'errors'].filter((key) => Object.hasOwn(value, key)) : [];
    const keys = hidden ? [...new Set([...enumerableKeys(value), ...errorKeys, ...hidden])] : [];
    const parts = [...(entries ?? []), ...this.#fields(value, keys)];
    if (parts.length === 0) return head ?? `${prefix}${hidden ? '{}' : '{ <hidden state> }'}`;
    return `${head ? `${head} ` : prefix}{ ${parts.join(', ')} }`;
  }

  /** The text of a value that is more than its fields. */
  #head(value: object): string | undefined {
    if (isError(value)) {
      const message = showInvisible(clip(String(value.message), BUDGET));
      const name = value.name === 'Error' ? classNameOf(value) : value.name;
      return `[${name}${message && `: ${message}`}]`;
    }
    if (types.isDate(value)) return Number.isNaN(value.getTime()) ? 'Invalid Date' : value.toISOString();
    if (types.isRegExp(value)) return clip(String(value), LONGEST_TEXT);
    return types.isBoxedPrimitive(value) ? `[${tagOf(value)}: ${this.print(value.valueOf())}]` : undefined;
  }

  #entries(value: object): string[] | undefined {
    if (types.isSet(value)) return this.#some(value, value.size, (member) => this.print(member));
    if (!types.isMap(value)) return undefined;
    return this.#some(value, value.size, ([key, item]) => `${this.print(key)} => ${this.print(item)}`);
  }

  #items(list: ArrayLike<unknown> & object): string[] {
    const indices = Array.prototype.keys.call(list);
    return this.#some(indices, list.length, (index) => (index in list ? this.#read(list, index) : '<empty>'));
  }

  #namedFields(list: ArrayLike<unknown> & object): string[] {
    return list.length > LONG_LIST ? [] : this.#fields(list, namedKeys(list));
  }

  #fields(value: object, keys: PropertyKey[]): string[] {
    return this.#some(keys, keys.length, (key) => `${printKey(key)}: ${this.#read(value, key)}`, 'field');
  }

  #read(value: object, key: PropertyKey): string {
    try {
      return this.print((value as Fields)[key]);
    } catch (error) {
      return `<threw ${this.print(error)}>`;
    }
  }

  #some<T>(items: Iterable<T>, total: number, print: (item: T) => string, noun = 'item'): string[] {
    const parts: string[] = [];
    for (const item of items) {
      if (parts.length >= MOST_ITEMS || this.#spent > BUDGET)
        return [...parts, `… ${count(total - parts.length, `more ${noun}`)}`];
      const before = this.#spent;
      const text = print(item);
      this.#spent = before + text.length + 2;
      parts.push(text);
    }
    return parts;
  }
}
