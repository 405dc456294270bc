import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import type { WordPart, Word as WordSyntax } from 'unbash';
import { statOf } from '../../../system/real-fs.ts';
import { quote } from './quote.ts';

/** One argument, as the program receives it. */
export interface Word {
  readonly value: string;
  /** Shell text that gives it again, with its globs and outside variables left open. Empty after a glob's first match. */
  readonly source: string;
}

/** What a word is expanded in. */
export interface Surroundings {
  readonly folder: string;
  /** The variables that the script was started with. */
  readonly inherited: NodeJS.ProcessEnv;
  /** Those that it has set since. */
  readonly variables: ReadonlyMap<string, Word>;
}

/** The word's value cannot be known without running something. */
export class UnknownValue extends Error {}

/** Text with one meaning for globs and field splitting. */
interface Piece {
  readonly text: string;
  readonly kind: 'quoted' | 'bare' | 'expanded';
  readonly source: string;
}

export function literal(value: string): Word {
  return { value, source: quote(value) };
}

/** Shell text that starts a program with these words and variables. */
export function spellCommand(variables: ReadonlyMap<string, Word>, words: readonly Word[]): string {
  const assignments = [...variables].map(([name, { source }]) => `${name}=${source}`);
  return [...assignments, ...words.map(({ source }) => source)].filter(Boolean).join(' ');
}

function variable(name: string, around: Surroundings): string | undefined {
  if (!/^[A-Za-z_]\w*$/.test(name)) throw new UnknownValue(`$${name} is a parameter of the shell`);
  if (name === 'PWD') return around.folder;
  const value = around.variables.get(name)?.value ?? around.inherited[name];
  if (value === undefined && name.startsWith('npm_')) throw new UnknownValue(`$${name} is set by the package manager`);
  return value;
}

function expansionOf(part: WordPart, around: Surroundings): { name: string; value: string } {
  if (part.type === 'SimpleExpansion') {
    const name = part.text.slice(1);
    return { name, value: variable(name, around) ?? '' };
  }
  if (part.type === 'ParameterExpansion' && !part.prefix && !part.index) {
    const { operation, parameter: name } = part;
    const value = variable(name, around);
    if (!operation) return { name, value: value ?? '' };
    if (operation.type === 'Default' && /^:?-$/.test(operation.operator)) {
      const isUnset = operation.operator === '-' ? value === undefined : !value;
      return { name, value: isUnset ? expandValue(operation.operand, around).value : (value as string) };
    }
  }
  throw new UnknownValue(`only a shell can tell what ${part.text} stands for`);
}

/** Outside quotes, a backslash quotes the next character. */
function barePieces(text: string): Piece[] {
  return text.split(/(\\[\s\S])/).flatMap((source, index): Piece | [] => {
    if (source === '' || source === '\\\n') return [];
    return index % 2 === 0 ? { text: source, kind: 'bare', source } : { text: source.slice(1), kind: 'quoted', source };
  });
}

function piecesOf(part: WordPart, around: Surroundings, isQuoted: boolean): Piece[] {
  const quoted = (text: string): Piece => ({ text, kind: 'quoted', source: quote(text) });
  switch (part.type) {
    case 'Literal':
      return isQuoted ? [quoted(part.value)] : barePieces(part.text);
    case 'Glob':
      if (/["'$`]/.test(part.text)) throw new UnknownValue(`only a shell can tell what ${part.text} stands for`);
      return barePieces(part.text);
    case 'SingleQuoted':
      return [quoted(part.value)];
    case 'DoubleQuoted':
      return part.parts.length === 0 ? [quoted('')] : part.parts.flatMap((child) => piecesOf(child, around, true));
    case 'BraceExpansion':
      // bash expands these and dash hands them on. Either way they reach the runner's own globs with one meaning.
      if (/["'$`\\]/.test(part.text)) throw new UnknownValue(`only a shell can tell what ${part.text} stands for`);
      return barePieces(part.text);
    default: {
      const { name, value } = expansionOf(part, around);
      const known = isQuoted
        ? quote(value)
        : value
            .split(/\s+/)
            .map((field) => field && quote(field))
            .join(' ');
      const source = around.variables.has(name) ? known : isQuoted ? `"${part.text}"` : part.text;
      return [{ text: value, kind: isQuoted ? 'quoted' : 'expanded', source }];
    }
  }
}

function piecesOfWord(word: WordSyntax, around: Surroundings): Piece[] {
  if (word.text.startsWith('~')) throw new UnknownValue(`${word.text} lies in the home folder`);
  return word.parts?.flatMap((part) => piecesOf(part, around, false)) ?? barePieces(word.text);
}

const joined = (pieces: readonly Piece[], key: 'text' | 'source'): string => pieces.map((piece) => piece[key]).join('');

/** The value of an assignment, which is neither split nor matched with files. */
export function expandValue(word: WordSyntax, around: Surroundings): Word {
  const pieces = piecesOfWord(word, around);
  const source = pieces.map((piece) =>
    piece.kind === 'expanded' && piece.source[0] !== '$' ? quote(piece.text) : piece.source,
  );
  return { value: joined(pieces, 'text'), source: source.join('') };
}

function splitFields(pieces: readonly Piece[]): Piece[][] {
  const fields: Piece[][] = [[]];
  for (const piece of pieces)
    (piece.kind === 'expanded' ? piece.text.split(/[ \t\n]+/) : [piece.text]).forEach((text, index) => {
      if (index > 0) fields.push([]);
      if (text !== '' || piece.kind === 'quoted') fields.at(-1)?.push({ ...piece, text });
    });
  return fields.filter((field) => field.length > 0);
}

function segmentMatcher(segment: string): (name: string) => boolean {
  const source = segment.replace(/\\([\s\S])|\[([!^]?)(\]?[^\]]*)\]|[\s\S]/g, (token, escaped, negation, members) => {
    if (members) return `[${negation ? '^' : ''}${members.replace(/^\]/, '\\]')}]`;
    if (token === '*' || token === '?') return token === '*' ? '.*' : '.';
    return (escaped ?? token).replace(/[^\w\s]/, (character: string) =>
      character < '\x7f' ? `\\${character}` : character,
    );
  });
  try {
    const pattern = new RegExp(`^${source}$`, 's');
    return (name) => (name[0] !== '.' || /^\\?\./.test(segment)) && pattern.test(name);
  } catch {
    return () => false;
  }
}

/** As in `sh`, and unlike in every runner, `**` is no more than `*`. Scripts that forget their quotes depend on it. */
function matchFiles(pattern: string, folder: string): string[] {
  let paths = [''];
  for (const [index, segment] of pattern.split('/').entries()) {
    const isPlain = !/[*?[]/.test(segment.replace(/\\[\s\S]/g, ''));
    paths = paths.flatMap((path) => {
      const start = index === 0 ? '' : `${path}/`;
      if (isPlain) return start + segment.replace(/\\([\s\S])/g, '$1');
      if (!statOf(resolve(folder, start))?.isDirectory()) return [];
      return readdirSync(resolve(folder, start))
        .filter(segmentMatcher(segment))
        .map((name) => start + name);
    });
  }
  const exists = (path: string): unknown => statOf(resolve(folder, path) + (path.endsWith('/') ? '/' : ''));
  return paths.filter(exists).sort();
}

function expandField(field: readonly Piece[], folder: string): string[] {
  const text = joined(field, 'text');
  // cmd.exe, which runs scripts on Windows, leaves globs to the program.
  if (process.platform === 'win32' || !field.some((piece) => piece.kind !== 'quoted' && /[*?[]/.test(piece.text)))
    return [text];
  const pattern = field.map((piece) => piece.text.replace(piece.kind === 'quoted' ? /[*?[\]\\]/g : /\\/g, '\\$&'));
  const matches = matchFiles(pattern.join(''), folder);
  return matches.length > 0 ? matches : [text];
}

/** The arguments that `sh` makes of a word. Throws an `UnknownValue` rather than guess. */
export function expandWord(word: WordSyntax, around: Surroundings): Word[] {
  const pieces = piecesOfWord(word, around);
  const values = splitFields(pieces).flatMap((field) => expandField(field, around.folder));
  const isOpen = pieces.some(({ kind, source }) => /^"?\$/.test(source) || (kind === 'bare' && /[*?[]/.test(source)));
  return values.map((value, index) =>
    isOpen ? { value, source: index === 0 ? joined(pieces, 'source') : '' } : literal(value),
  );
}
