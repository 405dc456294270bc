const NAMED_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\\': '\\\\' };
/** Controls, lone surrogates, characters without width, and every space but the plain one. */
const INVISIBLE = /[\\\p{Cc}\p{Cs}\p{Default_Ignorable_Code_Point}]|(?! )\p{Z}/gu;

function escapeCharacter(character: string): string {
  const code = (character.codePointAt(0) as number).toString(16);
  return NAMED_ESCAPES[character] ?? (code.length > 4 ? `\\u{${code}}` : `\\u${code.padStart(4, '0')}`);
}

export function showInvisible(text: string): string {
  return text.replace(INVISIBLE, escapeCharacter);
}

/** A string literal on one line. Of long text it shows `limit` characters, starting at `from`. */
export function quote(text: string, limit: number, from = 0): string {
  const shown = showInvisible(text.slice(from, from + limit));
  const literal = shown.includes("'") && !shown.includes('"') ? `"${shown}"` : `'${shown.replaceAll("'", "\\'")}'`;
  const left = text.length - from - limit;
  return `${from > 0 ? '…' : ''}${literal}${left > 0 ? `… (${count(left, 'more character')})` : ''}`;
}

export function clip(text: string, limit: number): string {
  return text.length > limit ? `${text.slice(0, limit).replace(/\p{Cs}$/u, '')}…` : text;
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

export function isIdentifier(key: unknown): key is string {
  return typeof key === 'string' && /^[A-Za-z_$][\w$]{0,79}$/.test(key);
}

export function firstDifference(one: string, other: string): number {
  let index = 0;
  while (index < one.length && one[index] === other[index]) index++;
  return index;
}

/** The first few items in words, and how many were left out. */
export function listSome<T>(items: readonly T[], describe: (item: T, index: number) => string, most = 10): string[] {
  const listed = items.slice(0, most).map(describe);
  return items.length > most ? [...listed, `… ${items.length - most} more`] : listed;
}

/** Lines below a lead-in, each indented. */
export function indented(lines: readonly string[]): string {
  return `\n${lines.join('\n').replace(/^/gm, '  ')}`;
}

/** Moves each line that is not empty in by one step. */
export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}
