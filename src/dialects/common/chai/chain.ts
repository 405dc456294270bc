import { chai } from '@vitest/expect';
import type { AnyFunction, Site } from '../../../scope/site.ts';
import { captureSite } from '../kernel.ts';

export type ChaiAssertion = Chai.Assertion & Chai.AssertionPrototype;

export const flag = chai.util.flag as (assertion: object, key: string, value?: unknown) => unknown;

/** A matcher that has been called, and is yet to run. */
export interface MatcherCall {
  readonly name: string;
  readonly assertion: object;
  readonly site: Site;
  run(): unknown;
}

/** Chai's assertions that are properties, such as `.to.be.true`. */
const PROPERTY_MATCHERS =
  /^(ok|true|false|null|undefined|NaN|exists?|empty|[aA]rguments|extensible|sealed|frozen|finite|numeric|callable|iterable|called(Once|Twice|Thrice)?)$/;

/** Gives `assertion` with every matcher, however it is reached, run through `around`. */
export function interceptMatchers(assertion: object, around: (call: MatcherCall) => unknown): object {
  const get = (target: object, name: string | symbol): unknown => {
    if (typeof name === 'symbol' || name === '__flags' || name === 'constructor') return Reflect.get(target, name);
    const intercept = (entry: AnyFunction, run: () => unknown): unknown => {
      const site = captureSite(entry);
      flag(assertion, 'site', site);
      return around({ name, assertion, site, run });
    };
    if (PROPERTY_MATCHERS.test(name)) return intercept(get, () => Reflect.get(assertion, name));
    const member: unknown = Reflect.get(target, name);
    if (typeof member !== 'function')
      return member instanceof chai.Assertion ? interceptMatchers(member, around) : member;
    const matcher = (...args: unknown[]): unknown => intercept(matcher, () => Reflect.apply(member, assertion, args));
    // Some of Chai's words are both a matcher and a link, as in `.to.include.members()`.
    return new Proxy(matcher, { get: (_, next) => get(member, next) });
  };
  return new Proxy(assertion, { get });
}

/** Gives an error that was raised after an `await` the stack of the code that asked for the check. */
export function relocate(error: unknown, site: Site): unknown {
  if (!(error instanceof Error)) return error;
  const frames = site.stack?.slice(site.stack.indexOf('\n')) ?? '';
  Reflect.set(error, 'stack', `${error.name}: ${error.message}${frames}`);
  return error;
}
