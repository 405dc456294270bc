import { inspect } from 'node:util';
import { type Class, ClassRegistry } from './class-registry.ts';

type Inspect = (depth: number, options: object, print: (value: unknown) => string) => unknown;

const printers = new ClassRegistry<(value: never) => string>();

/** Decides how instances of `type` print in failures, at any depth, until the test file ends. */
export function addPrinter<T>(type: Class<T>, print: (value: T) => string): void {
  printers.add('addPrinter', type, print);
}

export function addedPrinterFor(value: object): ((value: never) => string) | undefined {
  return printers.find(value);
}

export function inspectorOf(value: object): Inspect | undefined {
  const inspector = (value as Record<symbol, unknown>)[inspect.custom];
  return typeof inspector === 'function' ? (inspector as Inspect) : undefined;
}

/** What `util.inspect.custom` makes of the value: text, or another value to print. Without one, the value itself. */
export function inspected(value: object, depth: number, print: (value: unknown) => string): unknown {
  const inspector = inspectorOf(value);
  if (!inspector) return value;
  const options = { ...inspect.defaultOptions, depth, breakLength: Infinity, stylize: (text: string) => text };
  return inspector.call(value, depth, options, print);
}
