import { chai } from '@vitest/expect';
import { flag, interceptMatchers } from '../chai/chain.ts';
import { keepPending } from '../chai/pending.ts';
import { runningFile } from '../file.ts';
import { isThenable, printValue } from '../kernel.ts';
import { softly } from './soft.ts';

type Modifier = 'resolves' | 'rejects';

function wrongOutcome(modifier: Modifier, value: unknown, assertion: object): Error {
  const label = flag(assertion, 'message') ? `${flag(assertion, 'message')}: ` : '';
  if (modifier === 'rejects')
    return new chai.AssertionError(`${label}promise resolved "${printValue(value)}" instead of rejecting`);
  const error = new chai.AssertionError(`${label}promise rejected "${chai.util.inspect(value)}" instead of resolving`);
  return Object.assign(error, { cause: value });
}

function awaitSubject(subject: object, modifier: Modifier): object {
  if (flag(subject, 'poll')) throw new SyntaxError(`expect.poll() is not supported in combination with .${modifier}`);
  const given = flag(subject, 'object');
  const mayCall = modifier === 'rejects' || !runningFile()?.rules.expect.resolvesNoFunction;
  const promise: unknown = mayCall && typeof given === 'function' && !isThenable(given) ? given() : given;
  if (!isThenable(promise))
    throw new TypeError(`You must provide a Promise to expect() when using .${modifier}, not '${typeof promise}'.`);
  flag(subject, 'promise', modifier);

  return interceptMatchers(subject, ({ assertion, site, run }) => {
    const settled = (as: Modifier) => async (value: unknown) => {
      if (as !== modifier) throw wrongOutcome(modifier, value, assertion);
      flag(assertion, 'object', value);
      await run();
    };
    const checked = Promise.resolve(promise).then(settled('resolves'), settled('rejects'));
    return keepPending(flag(assertion, 'softly') ? softly(checked, site) : checked, site);
  });
}

/** Replaces the library's `.resolves` and `.rejects`, which report to Vitest's runner. */
export function addPromiseModifiers(): void {
  for (const modifier of ['resolves', 'rejects'] as const)
    chai.util.addProperty(chai.Assertion.prototype, modifier, function (this: object) {
      return awaitSubject(this, modifier);
    });
}
