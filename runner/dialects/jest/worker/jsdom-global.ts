// Under Jest the global object is jsdom's window itself. Here it is Node's, and has only borrowed the window's
// properties, so this makes up for what tests can tell of that.
import { hasProperties, type Namespace } from '../../../loader/interop.ts';
import type { PendingWindow } from '../../common/opened-file.ts';

const { create, defineProperty, getOwnPropertyDescriptors, getOwnPropertySymbols, getPrototypeOf, setPrototypeOf } =
  Object;
const real = globalThis as Namespace;

/** Node has these too. Its timers, `performance` and `atob` must stay, because jsdom's own are built on them. */
const OF_THE_WINDOW = 'AbortController AbortSignal Crypto Headers URL URLSearchParams crypto'.split(' ');
const ERRORS = ['Error', 'RangeError', 'SyntaxError', 'TypeError'];

/** jsdom makes its classes and errors in a realm of its own, which under Jest is that of the tests. */
function joinRealms(window: Namespace, own: PropertyDescriptorMap): void {
  if (window.Object === Object) return;
  const foreignRoot = (window.Object as ObjectConstructor).prototype;
  for (const [name, { value }] of Object.entries(own)) {
    const prototype: unknown = typeof value === 'function' && value.prototype;
    if (!hasProperties(prototype)) continue;
    if (ERRORS.includes(name)) setPrototypeOf(prototype, (real[name] as ErrorConstructor).prototype);
    else if (getPrototypeOf(prototype) === foreignRoot) setPrototypeOf(prototype, Object.prototype);
  }
}

/** An assignment to a property without a setter is lost, even in strict code. */
function accessorOf(window: Namespace, name: string): PropertyDescriptor {
  const isSelf = window[name] === window;
  return {
    get: () => (isSelf ? globalThis : window[name]),
    set: (value) => void Reflect.set(window, name, value),
    configurable: true,
  };
}

/** Properties that cannot be configured would cost the worker, so the usual way of replacing them is barred instead. */
function refuseRedefining(fixed: PropertyDescriptorMap): void {
  const { defineProperty: define } = Object;
  Object.defineProperty = function defineProperty(target, key, descriptor) {
    const kept = target === globalThis && Object.hasOwn(fixed, key) ? fixed[key] : undefined;
    if (kept && ('value' in descriptor || 'writable' in descriptor || (descriptor.get ?? kept.get) !== kept.get))
      throw new TypeError(`Cannot redefine property: ${String(key)}`);
    return define(target, key, descriptor);
  };
}

/** Has jsdom give `globalThis` wherever it would give the window, as for the target of an event. */
function becomeWrapper(window: Namespace): void {
  const symbolOf = (owner: object, name: string): symbol | undefined =>
    getOwnPropertySymbols(owner).find(({ description }) => description === name);
  const link = symbolOf(globalThis, 'impl');
  const implementation: object | undefined = link && Reflect.get(window, link);
  const backLink = implementation && symbolOf(implementation, 'wrapper');
  if (implementation && backLink) Reflect.defineProperty(implementation, backLink, { value: globalThis });
}

/** Call when the window's properties have been lent. The worker puts all of this back after the file. */
export function passForWindow({ window, listed }: PendingWindow): void {
  const own = getOwnPropertyDescriptors(listed) as PropertyDescriptorMap;
  const [internal, fixed]: [PropertyDescriptorMap, PropertyDescriptorMap] = [{}, {}];
  joinRealms(window, own);
  for (const [name, descriptor] of Object.entries(own)) {
    const { get, set, value, enumerable, configurable } = descriptor;
    const isReadOnly = get !== undefined && set === undefined && name !== 'performance';
    if (name.startsWith('_')) internal[name] = accessorOf(window, name);
    else if (isReadOnly || (get && !configurable)) {
      const accessor = { ...accessorOf(window, name), enumerable };
      if (!configurable) fixed[name] = accessor;
      defineProperty(globalThis, name, accessor);
    } else if (OF_THE_WINDOW.includes(name) || (configurable && /^(number|string)$/.test(typeof value)))
      defineProperty(globalThis, name, descriptor);
  }
  // What is fixed is inherited too, so that it outlasts a `delete`.
  setPrototypeOf(globalThis, create((window.Window as ObjectConstructor).prototype, { ...internal, ...fixed }));
  defineProperty(globalThis, Symbol.toStringTag, { value: 'Window', configurable: true });
  if (Object.keys(fixed).length > 0) refuseRedefining(fixed);
  becomeWrapper(window);
}
