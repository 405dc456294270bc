// Arguments as they were at the call, though the caller may change them afterwards.
import { copyValue } from '../../matchers/copy-value.ts';
import { equals } from '../../matchers/equality/equals.ts';
import { opaqueLabel } from '../../print/opaque.ts';

/** How much of one argument is copied. A big state or buffer, passed at every call, must not fill the memory. */
const MOST_PARTS = 2000;

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** Past these, a value may have cycles or many shared parts, which only `copyValue` keeps. */
const MOST_QUICK_PARTS = 200;
const DEEPEST_QUICK = 6;

interface Budget {
  left: number;
}

const { getPrototypeOf } = Object;
/** Unlike a descriptor, it makes no object for each field. */
const getterOf = Reflect.get(Object.prototype, '__lookupGetter__') as (this: object, key: string) => unknown;

/** A copy of a small tree of plain objects and arrays, much quicker than `copyValue`. Undefined for any other value. */
function copyQuickly(value: object, depth: number, budget: Budget): unknown {
  if (opaqueLabel(value) !== undefined) return value;
  const prototype = getPrototypeOf(value);
  if (prototype !== Object.prototype && prototype !== Array.prototype)
    return value instanceof Date ? copyValue(value) : undefined;
  budget.left -= Array.isArray(value) ? 1 + value.length : 1;
  if (budget.left < 0 || depth > DEEPEST_QUICK) return undefined;
  return Array.isArray(value) ? copyItems(value, depth + 1, budget) : copyFields(value, depth + 1, budget);
}

function copyItems(items: unknown[], depth: number, budget: Budget): unknown[] | undefined {
  // Holes and named fields are left to `copyValue`.
  if (Object.keys(items).length !== items.length) return undefined;
  const copy = items.slice();
  for (let index = 0; index < copy.length; index++) {
    const item = copy[index];
    if (!isObject(item)) continue;
    copy[index] = copyQuickly(item, depth, budget);
    if (copy[index] === undefined) return undefined;
  }
  return copy;
}

function copyFields(fields: object, depth: number, budget: Budget): object | undefined {
  for (const key in fields) if (getterOf.call(fields, key)) return fields;
  const copy: Record<string, unknown> = { ...fields };
  for (const key in copy) {
    const field = copy[key];
    if (!isObject(field)) continue;
    const copied = copyQuickly(field, depth, budget);
    if (copied === undefined) return undefined;
    copy[key] = copied;
  }
  return copy;
}

/** A copy of the plain data in an argument, as far as its size allows. It never throws. */
export function copyArgument(arg: object): unknown {
  try {
    return copyQuickly(arg, 0, { left: MOST_QUICK_PARTS }) ?? copyValue(arg, MOST_PARTS);
  } catch {
    return arg;
  }
}

/** The argument itself or, if it has changed since `copy` was made, a copy of that, which calls may share. */
export function asItWas(arg: unknown, copy: unknown): unknown {
  try {
    return copy === undefined || equals(arg, copy) ? arg : copyValue(copy);
  } catch {
    return copy;
  }
}
