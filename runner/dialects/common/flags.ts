import type { Flag, SupportTable } from './table.ts';
import { isPlainObject, type Values } from './values.ts';

/** One flag as it was given. */
export interface GivenFlag {
  /** Its name in the table, with the rest of a dotted name. */
  readonly name: string;
  /** Undefined if the table does not have it. */
  readonly entry: Flag | undefined;
  readonly value: string | boolean | string[];
  /** Words that say it again. */
  readonly words: readonly string[];
}

/** Another runner's command line. */
export interface ParsedArgs {
  readonly given: readonly GivenFlag[];
  /** By name, with dotted names nested. A flag that is repeated with a value has a list. Numbers are still text. */
  readonly flags: Values;
  readonly positionals: readonly string[];
}

type FlagTable = Pick<SupportTable, 'flags' | 'unlisted'>;

const plain = (name: string): string => (name.length === 1 ? name : name.replaceAll('-', '').toLowerCase());
const isFlag = (word: string): boolean => /^-[^\d]/.test(word);

function lookUp(written: string, flags: SupportTable['flags']): [string, Flag] | undefined {
  const entries = Object.entries(flags);
  const find = (wanted: string): [string, Flag] | undefined =>
    entries.find(([name, { aliases = [] }]) => [name, ...aliases].some((one) => plain(one) === plain(wanted)));
  const [head = '', ...rest] = written.split('.');
  const [exact, parent] = [find(written), rest.length > 0 ? find(head) : undefined];
  return exact ?? (parent && [[parent[0], ...rest].join('.'), { ...parent[1], takes: 'optional' }]);
}

/** `-ab` is `-a -b`, and `-t5` is `-t=5`. */
function splitShort(word: string, flags: SupportTable['flags']): string[] {
  if (!/^-[a-z][^=]/i.test(word)) return [word];
  const entry = lookUp(word.charAt(1), flags)?.[1];
  if (!entry) return [word];
  const [first, rest] = [word.slice(0, 2), word.slice(2)];
  return entry.takes ? [`${first}=${rest}`] : [first, ...splitShort(`-${rest}`, flags)];
}

/** Reads one flag, and takes its values off the start of `rest`. */
function readFlag(word: string, rest: string[], { flags, unlisted }: FlagTable): GivenFlag {
  const [, written = '', attached] = /^--?([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
  const found = lookUp(written, flags);
  const negated = !found && written.startsWith('no-') ? lookUp(written.slice(3), flags) : undefined;
  if (negated) return { name: negated[0], entry: negated[1], value: false, words: [word] };
  if (!found) return { name: written, entry: unlisted?.(written), value: attached ?? true, words: [word] };

  const [name, entry] = found;
  const isValue = (next: string | undefined): boolean =>
    next !== undefined && (entry.takes ? !isFlag(next) : /^(true|false)$/.test(next));
  const taken: string[] = [];
  while (isValue(rest[0]) && (entry.takes === 'list' || (attached === undefined && taken.length === 0)))
    taken.push(rest.shift() as string);
  const values = attached === undefined ? taken : [attached, ...taken];
  const [text = 'true'] = values;
  const isText = entry.takes === 'value' ? values.length > 0 : !/^(true|false)$/.test(text);
  return {
    name,
    entry,
    value: entry.takes === 'list' ? values : isText ? text : text === 'true',
    words: [word, ...taken],
  };
}

function nest(given: readonly GivenFlag[]): Values {
  const flags: Values = {};
  for (const { name, value } of given.filter(({ entry, name }) => entry && !name.includes('__proto__'))) {
    const steps = name.split('.');
    const last = steps.pop() as string;
    let owner = flags;
    for (const step of steps) {
      // `--coverage --coverage.all` switches it on and sets a key inside it.
      if (!isPlainObject(owner[step])) owner[step] = typeof owner[step] === 'boolean' ? { enabled: owner[step] } : {};
      owner = owner[step] as Values;
    }
    const old = owner[last];
    if (isPlainObject(old)) old.enabled = value;
    else
      owner[last] =
        old === undefined || [old, value].some((one) => typeof one === 'boolean') ? value : [old, value].flat();
  }
  return flags;
}

/** Reads arguments as yargs and cac do, which is how the runners read theirs. */
export function parseArgs(args: readonly string[], table: FlagTable): ParsedArgs {
  const rest = [...args];
  const given: GivenFlag[] = [];
  const positionals: string[] = [];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === '--') positionals.push(...rest.splice(0));
    else if (!isFlag(word)) positionals.push(word);
    else {
      const [first = word, ...more] = splitShort(word, table.flags);
      rest.unshift(...more);
      given.push(readFlag(first, rest, table));
    }
  }
  return { given, flags: nest(given), positionals };
}

/** The words of every flag but those named, and those dotted under them. */
export function flagsWithout({ given }: ParsedArgs, names: readonly string[]): string[] {
  const isNamed = ({ name }: GivenFlag): boolean => names.some((one) => name === one || name.startsWith(`${one}.`));
  return given.filter((flag) => !isNamed(flag)).flatMap(({ words }) => words);
}
