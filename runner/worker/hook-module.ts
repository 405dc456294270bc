import { printValue } from '../../src/print/print-value.ts';

function memberNames(object: object): string[] {
  const names: string[] = [];
  for (let holder = object; holder && holder !== Object.prototype; holder = Object.getPrototypeOf(holder))
    names.push(...Object.getOwnPropertyNames(holder));
  return names;
}

/**
 * A module's default export as an object with some of `hooks`; a class is instantiated. A method that `looksLikeHook`
 * and is none would silently never run, so it is refused.
 */
export function objectWithHooks<Hooked>(
  exported: unknown,
  what: string,
  hooks: readonly string[],
  looksLikeHook: RegExp,
): Hooked {
  const isClass = typeof exported === 'function' && /^class\b/.test(Function.prototype.toString.call(exported));
  const object: Record<string, unknown> = isClass ? Reflect.construct(exported, []) : Object(exported);
  const all = hooks.join(', ');
  const lowered = hooks.map((hook) => hook.toLowerCase());
  for (const name of memberNames(object)) {
    const isSuspect = !hooks.includes(name) && (looksLikeHook.test(name) || lowered.includes(name.toLowerCase()));
    if (isSuspect && typeof object[name] === 'function')
      throw new TypeError(
        `${name}() of ${what} looks like a misspelt hook, and would never run.\nThe hooks are ${all}.`,
      );
  }
  const present = hooks.filter((hook) => object[hook] !== undefined);
  if (present.length === 0 || present.some((hook) => typeof object[hook] !== 'function'))
    throw new TypeError(
      `The default export of ${what} must have any of the methods ${all}. It is ${printValue(exported)}.`,
    );
  return object as Hooked;
}
