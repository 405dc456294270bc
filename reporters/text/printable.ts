// biome-ignore-all lint/suspicious/noControlCharactersInRegex: these patterns exist to find control characters

/** Controls, line separators, direction overrides and lone surrogates: each can garble or reorder a display. */
export const UNPRINTABLE = /[\0-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]/gu;
/** Colours, cursor movement, and titles or links. */
const ESCAPE_SEQUENCE = /\x1b\[[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b\n]*(?:\x07|\x1b\\)/g;
const NAMED: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

export function escapeCharacter(character: string): string {
  const hex = character.charCodeAt(0).toString(16);
  return NAMED[character] ?? (hex.length <= 2 ? `\\x${hex.padStart(2, '0')}` : `\\u${hex}`);
}

/** A name or path as one harmless line. */
export function oneLine(text: string): string {
  return text.replace(UNPRINTABLE, escapeCharacter);
}

/** Free text without terminal sequences. Line breaks and tabs stay, and other controls become visible. */
export function plainText(text: string): string {
  return text
    .replace(ESCAPE_SEQUENCE, '')
    .replace(/\r\n?/g, '\n')
    .replace(UNPRINTABLE, (character) =>
      character === '\n' || character === '\t' ? character : escapeCharacter(character),
    );
}

/** Puts `prefix` before each line, and ends the last one. */
export function indent(text: string, prefix: string): string {
  const bare = prefix.trimEnd();
  let indented = '';
  for (const line of text.replace(/\n$/, '').split('\n')) indented += `${line ? prefix + line : bare}\n`;
  return indented;
}

export function firstLine(text: string): string {
  return text.split('\n', 1)[0] as string;
}

export function truncate(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}
