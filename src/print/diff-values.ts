import { printValue } from './print-value.ts';

/** A short diff in the form of `Failure.diff`, or undefined when it would show nothing. It never throws. */
export function diffValues(expected: unknown, actual: unknown): string | undefined {
  const [wanted, got] = [printValue(expected), printValue(actual)];
  return wanted === got ? undefined : `${wanted.replace(/^/gm, '- ')}\n${got.replace(/^/gm, '+ ')}`;
}
