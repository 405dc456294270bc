import type { DomWindow, OpenWindow } from './windows.ts';

const SELVES = ['window', 'self', 'top', 'parent'];

function define(name: PropertyKey, value: unknown): void {
  Object.defineProperty(globalThis, name, { value, writable: true, configurable: true });
}

/** The window's properties, inherited ones too. */
function descriptorsOf(window: object): Map<string, PropertyDescriptor> {
  const descriptors = new Map<string, PropertyDescriptor>();
  for (let owner = window; Object.getPrototypeOf(owner); owner = Object.getPrototypeOf(owner))
    for (const name of Object.getOwnPropertyNames(owner))
      if (!descriptors.has(name)) descriptors.set(name, Object.getOwnPropertyDescriptor(owner, name) ?? {});
  return descriptors;
}

function lendProperty(window: DomWindow, name: string, { set, writable }: PropertyDescriptor): void {
  // Tests replace `location` and other fixed properties by assigning to them.
  const reachesWindow = (set || writable) && name !== 'location';
  Object.defineProperty(globalThis, name, {
    get: () => window[name],
    set: (assigned) => (reachesWindow ? void Reflect.set(window, name, assigned) : define(name, assigned)),
    configurable: true,
  });
}

/** Makes `globalThis` the window. The worker puts its globals back after the file. */
export function becomeWindow({ window, listed = window, replaces, moreGlobals = {} }: OpenWindow): void {
  for (const [name, descriptor] of descriptorsOf(listed)) {
    if (name.startsWith('_') || (name in globalThis && !replaces.includes(name))) continue;
    const { value } = descriptor;
    if (typeof value === 'function') define(name, /^[a-z]/.test(name) ? value.bind(window) : value);
    else lendProperty(window, name, descriptor);
  }
  for (const name of SELVES) define(name, globalThis);
  for (const name of Reflect.ownKeys(moreGlobals)) define(name, Reflect.get(moreGlobals, name));
  Object.defineProperty(window.document, 'defaultView', { get: () => globalThis, configurable: true });
}

/** The DOM swallows what a listener throws. Call this before `becomeWindow`. */
export function onUncaughtError(window: DomWindow, report: (error: unknown) => void): void {
  const handlers = new Set<unknown>();
  window.addEventListener('error', (event) => {
    const { error } = event as { error?: unknown };
    // A test that listens for errors expects them.
    if (handlers.size === 0 && !window.onerror && error !== undefined && error !== null) report(error);
  });
  for (const [method, note] of [
    ['addEventListener', 'add'],
    ['removeEventListener', 'delete'],
  ] as const) {
    const real = window[method] as (...args: unknown[]) => void;
    window[method] = (...args: unknown[]): void => {
      if (args[0] === 'error') handlers[note](args[1]);
      real.apply(window, args);
    };
  }
}
