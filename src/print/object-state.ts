// Where an object keeps its state. Equality and printing share this, so a failure shows what was compared.

import { types } from 'node:util';

type Fields = Record<PropertyKey, unknown>;

/** Their getters and fields, if any, do not tell what they hold. */
const SEALED_TAG =
  /^(Promise|Weak(Map|Set|Ref)|FinalizationRegistry|Blob|File|Request|Response|KeyObject|CryptoKey|\w+Stream|(Async)?Generator|.* Iterator|Iterator Helper)$/;
/** A `#field`, what compilers turn one into, or a WeakMap keyed by the instance. */
const PRIVATE_STATE =
  /\.#[\p{ID_Start}_$]|[{;}]\s*#[\p{ID_Start}_$][\p{ID_Continue}$]*\s*[=;}]|__privateAdd|_class_?private_?field|\.set\(this\s*,/iu;
const NATIVE_CODE = /\{\s*\[native code\]\s*\}$/;

interface ClassTraits {
  hasPrivateState: boolean;
  isNative: boolean;
  /** Those of classes that are not native. */
  getters: string[];
}

const traitsByPrototype = new WeakMap<object, ClassTraits>();

export function tagOf(value: object): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

export function isList(value: object): value is ArrayLike<unknown> & object {
  return Array.isArray(value) || types.isTypedArray(value);
}

export function isError(value: unknown): value is Error {
  return value instanceof Error || types.isNativeError(value);
}

/** The name of the value's class, or undefined if it has no prototype. */
export function classNameOf(value: object): string | undefined {
  const prototype = Object.getPrototypeOf(value);
  if (prototype === null) return undefined;
  const name: unknown = prototype.constructor?.name;
  return typeof name === 'string' && name !== '' ? name : tagOf(value);
}

function enumerableSymbols(value: object): symbol[] {
  return Object.getOwnPropertySymbols(value).filter((key) => Object.prototype.propertyIsEnumerable.call(value, key));
}

export function enumerableKeys(value: object): PropertyKey[] {
  return [...Object.keys(value), ...enumerableSymbols(value)];
}

/** The keys of an array or typed array, apart from its indices. */
export function namedKeys(list: object): PropertyKey[] {
  let items = (list as unknown[]).length;
  if (Array.isArray(list)) items = list.reduce((count: number) => count + 1, 0);
  // Counting values is far cheaper than making a string of every index.
  const named = Object.values(list).length > items ? Object.keys(list).slice(items) : [];
  return [...named, ...enumerableSymbols(list)];
}

function traitsOf(prototype: object | null): ClassTraits {
  if (prototype === null || prototype === Object.prototype)
    return { hasPrivateState: false, isNative: false, getters: [] };
  let traits = traitsByPrototype.get(prototype);
  if (traits) return traits;
  const inherited = traitsOf(Object.getPrototypeOf(prototype));
  const members = Object.getOwnPropertyDescriptors(prototype) as Record<string, PropertyDescriptor>;
  const type: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  const source = typeof type === 'function' ? Function.prototype.toString.call(type) : '';
  const isNative = NATIVE_CODE.test(source);
  const getters = isNative ? [] : Object.keys(members).filter((key) => members[key]?.get);
  traits = {
    hasPrivateState: inherited.hasPrivateState || PRIVATE_STATE.test(source),
    isNative: inherited.isNative || isNative,
    getters: [...new Set([...getters, ...inherited.getters])],
  };
  traitsByPrototype.set(prototype, traits);
  return traits;
}

/** Whether an instance's enumerable fields are all that equality looks at. */
export function keepsStateInFields(value: object): boolean {
  const { hasPrivateState, isNative } = traitsOf(Object.getPrototypeOf(value));
  return !hasPrivateState && !isNative && !(value instanceof Error) && Object.keys(value).length > 0;
}

/** A getter such as `negated`, which makes a new instance each time, would be followed for ever. */
function revealsState(value: Fields, key: string): boolean {
  try {
    const result = value[key];
    const sameClass = result instanceof Object && Object.getPrototypeOf(result) === Object.getPrototypeOf(value);
    return !sameClass || result === value[key];
  } catch {
    // Such as `error` on a result that holds a value. If only one of two objects throws, their keys differ.
    return false;
  }
}

/**
 * The getters and non-enumerable fields that show state which enumerable fields do not. Undefined when the object has
 * state and none of it can be seen. `hasContent` says that the caller has seen some, such as a Map's entries.
 */
export function hiddenKeys(value: object, hasContent: boolean): PropertyKey[] | undefined {
  const prototype = Object.getPrototypeOf(value);
  if (prototype === null || prototype === Object.prototype) return [];
  if (SEALED_TAG.test(tagOf(value))) return undefined;
  const { hasPrivateState, isNative, getters } = traitsOf(prototype);
  const seen = hasContent || enumerableKeys(value).length > 0;
  if (seen && !hasPrivateState) return [];
  const keys = [
    ...(seen ? [] : Reflect.ownKeys(value)),
    ...getters.filter((key) => revealsState(value as Fields, key)),
  ];
  return keys.length === 0 && !seen && (hasPrivateState || isNative) ? undefined : keys;
}
