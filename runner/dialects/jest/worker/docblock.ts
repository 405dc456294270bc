export type Pragmas = Record<string, string | string[]>;

const FIRST_COMMENT = /^\s*\/\*([\s\S]*?)\*\//;

/** The `@name value` lines of the comment that a file starts with. A value may go on in the lines below. */
export function pragmasOf(source: string): Pragmas {
  const lines = (FIRST_COMMENT.exec(source)?.[1] ?? '')
    .split(/\r?\n/)
    .map((line) => line.replace(/^\s*\**/, '').trim());
  const pragmas: Pragmas = Object.create(null);
  for (const [index, line] of lines.entries()) {
    const [, name, start] = /^@(\S+)\s*(.*)$/.exec(line) ?? [];
    if (name === undefined) continue;
    const below = lines.slice(index + 1);
    const end = below.findIndex((next) => next === '' || /^@|\/\//.test(next));
    const value = [start?.replace(/(^|\s)\/\/.*/, ''), ...(end < 0 ? below : below.slice(0, end))].join(' ').trim();
    pragmas[name] = name in pragmas ? [pragmas[name] as string, value].flat() : value;
  }
  return pragmas;
}
