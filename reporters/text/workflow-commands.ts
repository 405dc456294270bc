// biome-ignore-all lint/suspicious/noControlCharactersInRegex: colour codes may stand before a command

/** How a format can write `:` and `[` so that GitHub's runner does not see them. */
export interface CommandEscapes {
  colon: string;
  bracket: string;
}

/** Visible on purpose: the runner's string comparisons may skip zero-width characters. */
export const IN_TEXT: CommandEscapes = { colon: '\\:', bracket: '\\[' };
export const IN_XML: CommandEscapes = { colon: '&#58;', bracket: '&#91;' };
export const IN_JSON: CommandEscapes = { colon: ':', bracket: '\\u005b' };

const COMMAND_START = /^((?:[^\S\r\n\u2028\u2029]|[\x85\p{Cf}]|\x1b\[[\d;]*m)*:\p{Cf}*):/gmu;
const OLD_COMMAND_START = /(#\p{Cf}*#\p{Cf}*)\[/gu;

/** GitHub Actions obeys `::name::` at the start of a line, also indented, and `##[name]` anywhere. */
export function escapeWorkflowCommands(text: string, { colon, bracket }: CommandEscapes): string {
  return text.replace(COMMAND_START, `$1${colon}`).replace(OLD_COMMAND_START, `$1${bracket}`);
}
