import { isAbsolute, resolve } from 'node:path';
import { inspect } from 'node:util';
import { REPORT_KINDS, REPORTER_NAMES, type ReportKind } from '../../reporters/index.ts';
import { parseToken } from '../../src/order-token.ts';
import type { Shard } from '../plan/shard.ts';
import { isFile, statOf } from '../system/real-fs.ts';
import { messageOf } from '../system/text.ts';
import { suggestion, UsageError } from '../system/usage-error.ts';

/** Where a value was given. */
export interface Origin {
  /** As the user knows it: `--timeout`, `TMOCK_TIMEOUT`, `"timeout" in tmock.config.ts`. */
  readonly name: string;
  /** What relative paths start from. */
  readonly folder: string;
  /** Flags and variables are always text; a configuration must have the right type. */
  readonly isText: boolean;
}

/** Checks a value, and throws a `UsageError` that names its origin. */
export type ValueType<Value> = (value: unknown, origin: Origin) => Value;

export function refuse(value: unknown, origin: Origin, wanted: string, more = ''): never {
  throw new UsageError(`${origin.name} must be ${wanted}, not ${inspect(value, { maxStringLength: 200 })}.${more}`);
}

export const boolean: ValueType<boolean> = (value, origin) => {
  if (typeof value === 'boolean') return value;
  if (origin.isText && /^(1|true|yes|0|false|no)$/i.test(String(value))) return /^[1ty]/i.test(String(value));
  return refuse(value, origin, 'true or false');
};

export const text: ValueType<string> = (value, origin) => {
  if (typeof value !== 'string') return refuse(value, origin, 'text');
  // A file in a legacy code page would give filters and globs that match nothing, in silence.
  if (!origin.isText && value.includes('\ufffd'))
    return refuse(value, origin, 'valid UTF-8', ' Save the file as UTF-8.');
  return value;
};

export function integer(wanted: string, holds: (value: number) => boolean): ValueType<number> {
  return (value, origin) => {
    const number = origin.isText && /^[-+]?\d+$/.test(String(value).trim()) ? Number(value) : value;
    return Number.isSafeInteger(number) && holds(number as number) ? (number as number) : refuse(value, origin, wanted);
  };
}

export const count: ValueType<number> = integer('a whole number, 0 or more', (value) => value >= 0);

const limit = integer('a whole number from 1, true or false', (value) => value >= 1);

export const switchOrLimit: ValueType<boolean | number> = (value, origin) =>
  typeof value === 'boolean' || (origin.isText && /^(true|false)$/.test(String(value)))
    ? boolean(value, origin)
    : limit(value, origin);

export const switchOrText: ValueType<boolean | string> = (value, origin) => {
  if (typeof value === 'boolean' || (origin.isText && /^(true|false)$/.test(String(value))))
    return boolean(value, origin);
  return text(value, origin) || refuse(value, origin, 'true, false or a name');
};

export const path: ValueType<string> = (value, origin) => resolve(origin.folder, text(value, origin));

export const orderToken: ValueType<string> = (value, origin) =>
  parseToken(text(value, origin))
    ? String(value)
    : refuse(value, origin, 'the token of a failing order, such as 0.2.1');

export function oneOf<const Choice extends string>(...choices: Choice[]): ValueType<Choice> {
  return (value, origin) =>
    choices.includes(value as Choice)
      ? (value as Choice)
      : refuse(value, origin, `one of ${choices.join(', ')}`, suggestion(String(value), choices));
}

export function listOf<Item>(item: ValueType<Item>): ValueType<Item[]> {
  return (value, origin) => (Array.isArray(value) ? value : [value]).map((one) => item(one, origin));
}

export const regularExpression: ValueType<string> = (value, origin) => {
  const source = text(value, origin);
  try {
    new RegExp(source);
    return source;
  } catch (error) {
    return refuse(value, origin, 'a regular expression', ` ${messageOf(error)}.`);
  }
};

/** A path becomes absolute. Anything else is the name of a package, and stays. */
export const moduleName: ValueType<string> = (value, origin) => {
  const name = text(value, origin);
  const path = resolve(origin.folder, name);
  return name.startsWith('.') || isAbsolute(name) || isFile(path) ? path : name;
};

/** One that the configuration names need only exist in the runs that read it. */
export const inputFile: ValueType<string> = (value, origin) => {
  const path = resolve(origin.folder, text(value, origin));
  return origin.isText && statOf(path)?.isDirectory() !== false ? refuse(value, origin, 'a file that exists') : path;
};

export const shard: ValueType<Shard> = (value, origin) => {
  const [index = 0, total = 0] = /^(\d{1,9})\/(\d{1,9})$/.exec(text(value, origin).trim())?.slice(1).map(Number) ?? [];
  return index >= 1 && index <= total ? { index, total } : refuse(value, origin, 'I/N with I from 1 to N, such as 1/3');
};

export const address: ValueType<{ host: string; port: number }> = (value, origin) => {
  const [, host = '127.0.0.1', port] = /^(?:\[?([^[\]]+)\]?:)?(\d{1,5})$/.exec(String(value)) ?? [];
  return Number(port) <= 65_535 ? { host, port: Number(port) } : refuse(value, origin, 'a port, or HOST:PORT');
};

export const aliases: ValueType<Record<string, string>> = (value, origin) => {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return refuse(value, origin, 'an object');
  return Object.fromEntries(Object.entries(value).map(([name, target]) => [name, moduleName(target, origin)]));
};

export const plainData: ValueType<Record<string, unknown>> = (value, origin) => {
  try {
    if (typeof value === 'object' && value !== null && !Array.isArray(value)) return structuredClone({ ...value });
  } catch {
    // It holds a function, which cannot be sent to a worker.
  }
  return refuse(value, origin, 'an object of plain data');
};

export const reporter: ValueType<string> = (value, origin) => {
  const name = text(value, origin);
  if ((REPORTER_NAMES as readonly string[]).includes(name)) return name;
  const path = resolve(origin.folder, name);
  if (isFile(path)) return path;
  const more = name === 'html' ? ' Use --output html:PATH.' : suggestion(name, REPORTER_NAMES);
  return refuse(value, origin, `one of ${REPORTER_NAMES.join(', ')}, or the path of a module`, more);
};

/** A report file that `--output` asks for. */
export interface ReportOutput {
  readonly kind: ReportKind;
  readonly path: string;
}

export const reportOutput: ValueType<ReportOutput> = (value, origin) => {
  const [, given, path] = /^([^:]*):(.+)$/s.exec(text(value, origin)) ?? [];
  if (given === undefined || path === undefined) return refuse(value, origin, 'KIND:PATH, such as junit:report.xml');
  const kind = oneOf(...REPORT_KINDS)(given, { ...origin, name: `The kind in ${origin.name}` });
  return { kind, path: resolve(origin.folder, path) };
};
