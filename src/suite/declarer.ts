import { printValue } from '../print/print-value.ts';
import type { AnyFunction, Site } from '../scope/site.ts';
import { declarationSite } from './collector.ts';
import { eachTitle } from './each-title.ts';
import type { NodeOptions, TestOptions } from './tree.ts';

/** Text, or a class or function whose name is meant. */
export type Name = string | { readonly name: string };

export interface Each<Args extends readonly unknown[]> {
  (name: string, body: (...args: Args) => unknown, timeout?: number): void;
  (name: string, options: TestOptions, body: (...args: Args) => unknown): void;
}

/** `test` or `describe`, with its modifiers. */
export interface Declarer<Body> {
  (name: Name, body: Body, timeout?: number): void;
  (name: Name, options: TestOptions, body: Body): void;
  readonly skip: Declarer<Body>;
  readonly only: Declarer<Body>;
  todo(name: Name, body?: Body): void;
  skipIf(condition: unknown): Declarer<Body>;
  /** One declaration for each row. A row that is an array is spread over the body's parameters. */
  each<Row extends readonly unknown[] | []>(rows: Iterable<Row>): Each<Row>;
  each<Row>(rows: Iterable<Row>): Each<[Row]>;
}

export interface Declaration {
  readonly name: string;
  readonly options: NodeOptions;
  readonly site: Site;
  readonly body: AnyFunction | undefined;
  /** The row of an `each`, which replaces the body's usual argument. */
  readonly row?: readonly unknown[];
}

type Checks = Record<string, [wanted: string, holds: (value: unknown) => boolean]>;

const isBoolean = (value: unknown): boolean => typeof value === 'boolean';

const EXPLORE_CHECKS: Checks = {
  orders: ['a whole number, 1 or more', (value) => Number.isSafeInteger(value) && (value as number) >= 1],
  effects: ['true or false', isBoolean],
  timers: ['true or false', isBoolean],
};

const OPTION_CHECKS: Checks = {
  timeout: ['a number of milliseconds, 0 or more', (value) => typeof value === 'number' && value >= 0],
  retries: ['a whole number, 0 or more', (value) => Number.isInteger(value) && (value as number) >= 0],
  skip: ['a boolean or a reason', () => true],
  only: ['a boolean', () => true],
  explore: [
    'true, false or { orders, effects, timers }',
    (value) => isBoolean(value) || (typeof value === 'object' && value !== null && !Array.isArray(value)),
  ],
};

export function checkOptions(caller: string, options: object, checks = OPTION_CHECKS): void {
  for (const [key, value] of Object.entries(options)) {
    const check = Object.hasOwn(checks, key) ? checks[key] : undefined;
    if (!check) throw new TypeError(`${caller} has no option "${key}". It has ${Object.keys(checks).join(', ')}.`);
    if (value !== undefined && !check[1](value))
      throw new TypeError(`The ${key} of ${caller} must be ${check[0]}, not ${printValue(value)}.`);
    if (key === 'explore' && typeof value === 'object') checkOptions(`explore in ${caller}`, value, EXPLORE_CHECKS);
  }
}

function nameOf(caller: string, name: unknown): string {
  if (typeof name === 'string') return name;
  if (typeof name === 'function') return name.name;
  if (typeof name === 'number') return String(name);
  throw new TypeError(`${caller}() wants a name first, not ${printValue(name)}.`);
}

function readArguments(caller: string, marks: NodeOptions, site: Site, args: readonly unknown[]): Declaration {
  const name = nameOf(caller, args[0]);
  const [body, given] = typeof args[1] === 'object' && args[1] !== null ? [args[2], args[1]] : [args[1], args[2]];
  if (body !== undefined && typeof body !== 'function')
    throw new TypeError(`${caller}('${name}') wants a function as its body, not ${printValue(body)}.`);
  const options = given === undefined || typeof given === 'object' ? given : { timeout: given };
  if (options) checkOptions(`${caller}('${name}')`, options);
  if (body?.constructor?.name.endsWith('GeneratorFunction'))
    throw new TypeError(`${caller}('${name}') was given a generator function, whose body would never run.`);
  return { name, options: { ...options, ...marks }, site, body: body as AnyFunction | undefined };
}

/** Builds the function with all its modifiers around `declare`, whose result it returns. */
export function createDeclarer<Body>(
  caller: string,
  declare: (declaration: Declaration) => unknown,
  marks: NodeOptions = {},
): Declarer<Body> {
  const marked = (more: NodeOptions): Declarer<Body> => createDeclarer(caller, declare, { ...marks, ...more });
  const declarer = (...args: unknown[]): unknown =>
    declare(readArguments(caller, marks, declarationSite(declarer), args));

  const each = (table: Iterable<unknown>): AnyFunction => {
    if (typeof table === 'string' || typeof table?.[Symbol.iterator] !== 'function')
      throw new TypeError(`${caller}.each() wants an array or another iterable of rows, not ${printValue(table)}.`);
    const rows = [...table];
    if (rows.length === 0) throw new TypeError(`${caller}.each() was given no rows, so it would test nothing.`);
    const spread = rows.every(Array.isArray);
    return function declareRows(...args: unknown[]): void {
      const template = readArguments(caller, marks, declarationSite(declareRows), args);
      rows.forEach((value, index) => {
        const row = spread ? (value as unknown[]) : [value];
        declare({ ...template, options: { ...template.options }, name: eachTitle(template.name, row, index), row });
      });
    };
  };

  return Object.defineProperties(declarer, {
    skip: { get: () => marked({ skip: true }), configurable: true },
    only: { get: () => marked({ only: true }), configurable: true },
    todo: { get: () => marked({ todo: true }), configurable: true },
    skipIf: { value: (condition: unknown) => marked(condition ? { skip: true } : {}), configurable: true },
    each: { value: each, configurable: true },
  }) as unknown as Declarer<Body>;
}
