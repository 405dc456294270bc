/** A character of a pattern. One that was escaped has no special meaning. */
interface Token {
  readonly character: string;
  readonly escaped: boolean;
}

type Glob = readonly Token[];

function tokenize(pattern: string): Token[] {
  return [...pattern.matchAll(/\\(.)|./gsu)].map(([whole, escaped]) => ({
    character: escaped ?? whole,
    escaped: escaped !== undefined,
  }));
}

function isSpecial(token: Token | undefined, character: string): boolean {
  return token?.character === character && !token.escaped;
}

function splitAtColons(tokens: Glob): Glob[] {
  const globs: Token[][] = [[]];
  for (const token of tokens) {
    if (isSpecial(token, ':')) globs.push([]);
    else globs.at(-1)?.push(token);
  }
  return globs;
}

/** Only the latest `*` is ever tried again, so the time is at most the product of the two lengths. */
function matchesGlob(glob: Glob, name: readonly string[]): boolean {
  let [position, read, star, starRead] = [0, 0, -1, 0];
  while (read < name.length) {
    const token = glob[position];
    if (isSpecial(token, '*')) [star, starRead] = [position++, read];
    else if (token && (isSpecial(token, '?') || token.character === name[read]))
      [position, read] = [position + 1, read + 1];
    else if (star >= 0) [position, read] = [star + 1, ++starRead];
    else return false;
  }
  while (isSpecial(glob[position], '*')) position++;
  return position === glob.length;
}

/**
 * GoogleTest's `POSITIVE:POSITIVE-NEGATIVE:NEGATIVE`. Names hold `-` and `:` in this ecosystem, so the whole pattern
 * also counts as one positive glob, and a test's exact name always selects it. An accent is the same whether or not
 * it is stored apart from its letter.
 */
export function createFilter(pattern: string): (fullName: string) => boolean {
  const composedPattern = pattern.normalize();
  const tokens = tokenize(composedPattern);
  const dash = tokens.findIndex((token) => isSpecial(token, '-'));
  const positive = dash === 0 ? [tokenize('*')] : [...splitAtColons(dash < 0 ? tokens : tokens.slice(0, dash)), tokens];
  const negative = dash < 0 ? [] : splitAtColons(tokens.slice(dash + 1));
  return (fullName) => {
    const composedName = fullName.normalize();
    if (composedName === composedPattern) return true;
    // A `?` may stand for an accent that is stored apart from its letter.
    const spellings = [...new Set([composedName, fullName])].map((name) => [...name]);
    const matches = (glob: Glob): boolean => spellings.some((name) => matchesGlob(glob, name));
    return positive.some(matches) && !negative.some(matches);
  };
}

/** Whether one of the pattern's positive globs starts with `prefix`, letter for letter. */
export function spellsOut(pattern: string, prefix: string): boolean {
  const tokens = tokenize(pattern);
  const dash = tokens.findIndex((token) => isSpecial(token, '-'));
  const globs = [tokens, ...splitAtColons(dash < 0 ? tokens : tokens.slice(0, dash))];
  return globs.some((glob) =>
    glob
      .map(({ character }) => character)
      .join('')
      .startsWith(prefix),
  );
}
