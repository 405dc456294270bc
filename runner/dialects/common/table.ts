import type { Values } from './values.ts';

/** A setting that tmock cannot follow, and without which a verdict could be wrong. */
export interface Refused {
  /** Why, as a sentence without its full stop. */
  readonly refused: string;
  /** Which values are refused. By default, all but those that switch the setting off. */
  when?(value: unknown): boolean;
}

/** A setting that is followed only in part. */
export interface InPart {
  /** What is left out, as a sentence without its full stop. */
  readonly inPart: string;
}

/** `harmless` is for a setting that cannot affect a verdict, and is ignored. */
export type Support = 'honoured' | 'harmless' | Refused | InPart;

/** One flag of another runner's command line. */
export interface Flag {
  readonly support: Support;
  /** Without this it is a switch. `optional` takes the next word unless that is a flag, and `list` takes all such words. */
  readonly takes?: 'value' | 'optional' | 'list';
  /** Other names, without dashes. One of a single letter is written with one dash. */
  readonly aliases?: readonly string[];
}

/** Every key and flag of a runner. The manual's table is made from it. */
export interface SupportTable {
  /** The major versions that the dialect knows, oldest first. Empty if the runner has none of its own. */
  readonly majors: readonly number[];
  /** The one to behave as where nothing says which the project has. By default the newest. */
  readonly assumedMajor?: number;
  /** A key inside another is dotted. One that is not listed is one that the runner ignores too. */
  readonly keys: Readonly<Record<string, Support>>;
  /** By the name without dashes, in either case style. `a.b` falls under `a` unless listed. One that is not listed is refused. */
  readonly flags: Readonly<Record<string, Flag>>;
  /** The entry for a flag that the runner passes on to Node. Its value, if it has one, must follow an `=`. */
  unlisted?(name: string): Flag | undefined;
}

/** Gives each of the names, which blanks separate, the same entry. */
export function each<const Entry extends Support | Flag>(names: string, entry: Entry): Record<string, Entry> {
  return Object.fromEntries(
    names
      .trim()
      .split(/\s+/)
      .map((name) => [name, entry]),
  );
}

export function isUnset(value: unknown): boolean {
  return !value || (typeof value === 'object' && !(value instanceof RegExp) && Object.keys(value).length === 0);
}

/** Why this value is refused, if it is. */
export function refusalOf(support: Support, value: unknown): string | undefined {
  if (typeof support === 'string' || 'inPart' in support || value === undefined) return undefined;
  return (support.when ? support.when(value) : !isUnset(value)) ? support.refused : undefined;
}

export function valueAt(values: Values, dottedKey: string): unknown {
  return dottedKey.split('.').reduce<unknown>((owner, key) => (owner as Values | undefined)?.[key], values);
}
