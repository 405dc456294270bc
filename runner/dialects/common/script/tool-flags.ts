import type { Word } from './words.ts';

/** The flags of a tool that starts scripts. Blanks part the flags, and `|` the spellings of one, the first its name. */
export interface FlagSet {
  readonly switches: string;
  readonly valued: string;
}

export interface ToolArguments {
  /** The values of each flag that was given. A switch has `'true'`. */
  readonly flags: Readonly<Record<string, string[]>>;
  /** All other words, in order. */
  readonly rest: readonly Word[];
}

function nameIn(list: string, spelling: string): string | undefined {
  const flags = list.split(/\s+/).map((flag) => flag.split('|'));
  return flags.find((spellings) => spellings.includes(spelling))?.[0];
}

/**
 * Undefined if a flag is not in the set, since it may choose other packages. The tool's own words end at `--`, or at the
 * word for which `isLast` holds.
 */
export function readToolArguments(
  args: readonly Word[],
  { switches, valued }: FlagSet,
  isLast: (operands: readonly string[]) => boolean = () => false,
): ToolArguments | undefined {
  const flags: Record<string, string[]> = {};
  const rest: Word[] = [];
  const left = [...args];
  while (left[0] && left[0].value !== '--' && !isLast(rest.map(({ value }) => value))) {
    const word = left.shift() as Word;
    const [, dashes, spelling = '', attached] = /^(--?)([^=]+)(?:=(.*))?$/s.exec(word.value) ?? [];
    if (!dashes) rest.push(word);
    const isCluster = dashes === '-' && !nameIn(`${switches} ${valued}`, spelling);
    for (const one of isCluster ? [...spelling] : dashes ? [spelling] : []) {
      const [asSwitch, asValued] = [nameIn(switches, one), nameIn(valued, one)];
      const value = attached ?? (asSwitch ? 'true' : left.shift()?.value);
      const name = asSwitch ?? asValued;
      if (!name || value === undefined) return undefined;
      if (!asSwitch || value !== 'false') flags[name] = [...(flags[name] ?? []), value];
    }
  }
  return { flags, rest: [...rest, ...left] };
}
