// Most object arguments are expected as plain data. Knowing its shape beforehand makes matching quick, and an argument
// that has that very shape needs no copy of its own in the call log.
import { customEqualities } from '../../matchers/equality/custom.ts';
import { opaqueLabel } from '../../print/opaque.ts';

type Fields = Record<string, unknown>;

const { assign, getPrototypeOf, getOwnPropertySymbols, is, keys } = Object;
const MOST_OBJECTS = 200;

/** An object or an array. `parts` holds a shape for each of those in it, and any other value as it is. */
class Shape {
  /** Takes no further key, so assigning an object with a symbol key to it throws. That is quicker than asking. */
  readonly template: object | undefined;

  constructor(
    readonly keys: string[] | undefined,
    readonly parts: unknown[],
  ) {
    this.template = keys && Object.preventExtensions(Object.fromEntries(keys.map((key) => [key, undefined])));
  }
}

function shapeOf(value: object, budget: { left: number }): Shape | undefined {
  if (--budget.left < 0 || opaqueLabel(value) !== undefined || getOwnPropertySymbols(value).length > 0)
    return undefined;
  const isArray = Array.isArray(value);
  if (getPrototypeOf(value) !== (isArray ? Array.prototype : Object.prototype) || 'asymmetricMatch' in value)
    return undefined;
  if (isArray && value.length > MOST_OBJECTS) return undefined;
  const names = keys(value);
  if (isArray && (names.length !== value.length || names.some((name, index) => name !== String(index))))
    return undefined;
  const parts: unknown[] = [];
  for (const name of names) {
    const field = Object.getOwnPropertyDescriptor(value, name);
    if (!field || field.get || field.set) return undefined;
    const isObject = typeof field.value === 'object' && field.value !== null;
    const part: unknown = isObject ? shapeOf(field.value, budget) : field.value;
    if (isObject && !part) return undefined;
    parts.push(part);
  }
  return new Shape(isArray ? undefined : names, parts);
}

const partFits = (value: unknown, part: unknown): boolean =>
  typeof part === 'object' && part !== null ? fits(value, part as Shape) : is(value, part);

function fits(value: unknown, { keys: names, parts, template }: Shape): boolean {
  if (typeof value !== 'object' || value === null || Array.isArray(value) === (names !== undefined)) return false;
  let index = 0;
  if (names) {
    // A mock has an enumerable symbol, so none gets past the last line.
    if (getPrototypeOf(value) !== Object.prototype) return false;
    for (const name in value)
      if (name !== names[index] || !partFits((value as Fields)[name], parts[index++])) return false;
  } else {
    const items = value as unknown[];
    if (items.length !== parts.length || getPrototypeOf(value) !== Array.prototype) return false;
    for (; index < parts.length; index++) if (!(index in items) || !partFits(items[index], parts[index])) return false;
    if (keys(items).length !== index) return false;
  }
  if (index !== parts.length) return false;
  return template ? assign(template, value) === template : getOwnPropertySymbols(value).length === 0;
}

/** An expected argument that is plain objects and arrays all through. */
export class Literal {
  readonly #shape: Shape;
  /** The argument of the latest `matches`, if it had exactly this shape, with its keys in this order. */
  lastFit: unknown;

  private constructor(
    readonly value: object,
    shape: Shape,
  ) {
    this.#shape = shape;
  }

  /** Undefined for any other value. `value` must be a copy that nobody changes. */
  static of(value: unknown): Literal | undefined {
    if (typeof value !== 'object' || value === null) return undefined;
    try {
      const shape = shapeOf(value, { left: MOST_OBJECTS });
      return shape && new Literal(value, shape);
    } catch {
      return undefined;
    }
  }

  /** True, or undefined when only full equality can tell. */
  matches(arg: unknown): true | undefined {
    this.lastFit = undefined;
    try {
      if (!customEqualities.isEmpty || !fits(arg, this.#shape)) return undefined;
    } catch {
      return undefined;
    }
    this.lastFit = arg;
    return true;
  }
}
