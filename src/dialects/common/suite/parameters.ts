import type { AnyFunction } from '../../../scope/site.ts';
import type { ParameterRules } from '../rules.ts';

const COMMENT_OR_TEXT = /\/\*[\s\S]*?\*\/|\/\/.*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/g;
const BARE_ARROW = /^(?:async\s+)?([\w$]+)\s*=>/;

/** Splits the list whose bracket opens at `start` at its own commas. */
function itemsAt(text: string, start: number): string[] {
  const items: string[] = [];
  for (let at = start, from = start + 1, depth = 0; at < text.length; at++) {
    const character = text[at] as string;
    if ('([{'.includes(character)) depth++;
    else if (')]}'.includes(character)) depth--;
    if (depth === 0 || (depth === 1 && character === ',')) {
      items.push(text.slice(from, at).trim());
      from = at + 1;
    }
    if (depth === 0) break;
  }
  return items.filter((item) => item !== '');
}

function parametersOf(fn: AnyFunction): string[] {
  const source = String(fn).replace(COMMENT_OR_TEXT, (found) => (found.startsWith('/') ? '' : '""'));
  const bare = BARE_ARROW.exec(source)?.[1];
  return bare ? [bare] : itemsAt(source, source.indexOf('('));
}

/** The properties that a function destructures from one parameter. Undefined if it takes that one whole. */
export function destructuredNames(fn: AnyFunction, position: number): string[] | undefined {
  const parameter = parametersOf(fn)[position];
  if (parameter === undefined) return [];
  if (!parameter.startsWith('{')) return undefined;
  const names = itemsAt(parameter, 0).map((item) => item.replace(/\s*[:=][\s\S]*/, ''));
  return names.some((name) => name.startsWith('...')) ? undefined : names;
}

/** Whether a body's parameter stands for `done` or for the context. How it is used decides first. */
export function wantsDone(rules: ParameterRules, body: AnyFunction, position: number, followsRow: boolean): boolean {
  if (rules.lacksDone || body.length <= position || (followsRow && !rules.allowsDoneAfterRow)) return false;
  const name = parametersOf(body)[position];
  if (name === undefined) return rules.plain === 'done';
  if (!/^[\w$]+$/.test(name)) return false;
  if (/^done\d*$/.test(name)) return true;
  const isUsedAs = (use: string): boolean =>
    new RegExp(`(?<![\\w$.])${name.replaceAll('$', '\\$')}${use}`).test(String(body));
  if (isUsedAs('\\(')) return true;
  return rules.plain === 'done' && !isUsedAs('\\.(?!fail\\b|call\\b|apply\\b|bind\\b)');
}
