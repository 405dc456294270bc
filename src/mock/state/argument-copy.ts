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

const { getPrototypeOf } = Object;
/** Much quicker than a descriptor, which is an object to make for each field. */
const getterOf = Reflect.get(Object.prototype, '__lookupGetter__') as (this: object, key: string) => unknown;

/** A copy of a small tree of plain objects and arrays, much quicker than `copyValue`. Undefined if it is too large. */
function copyQuickly(value: object, depth: number, budget: { left: number }): unknown {
  if (opaqueLabel(value) !== undefined) return value;
  const prototype = getPrototypeOf(value);
  if (prototype !== Object.prototype && prototype !== Array.prototype) {
    budget.left -= value instanceof Date ? 1 : MOST_QUICK_PARTS / 4;
    return budget.left < 0 ? undefined : copyValue(value, MOST_PARTS);
  }
  const isArray = Array.isArray(value);
  budget.left -= isArray ? 1 + value.length : 1;
  if (budget.left < 0 || depth > DEEPEST_QUICK) return undefined;
  if (isArray && Object.values(value).length !== value.length) return undefined;
  if (!isArray) for (const key in value) if (getterOf.call(value, key)) return value;
  const copy = (isArray ? value.slice() : { ...value }) as Record<PropertyKey, unknown>;
  const copyPart = (key: string | number): boolean => {
    const part = copy[key];
    if (!isObject(part)) return true;
    copy[key] = copyQuickly(part, depth + 1, budget);
    return copy[key] !== undefined;
  };
  if (isArray) for (let index = 0; index < value.length; index++) if (!copyPart(index)) return undefined;
  if (!isArray) for (const key in copy) if (!copyPart(key)) return undefined;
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
