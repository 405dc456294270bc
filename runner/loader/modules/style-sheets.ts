// Plain CSS, for a configuration that wants it in the document.
import { dirname, resolve } from 'node:path';
import { isFile } from '../../system/real-fs.ts';
import { readText } from '../../system/text.ts';

const COMMENT = /\/\*[\s\S]*?\*\//g;
const IMPORT = /@import\s+(?:url\()?["']([^"']+)["']\)?\s*;/g;
const SELECTOR = /[^{};]+(?=\{)/g;
/** A class, unless it stands in a text or in `:global()`. */
const CLASS = /"[^"]*"|'[^']*'|:global\(([^)]*)\)|\.(-?[A-Za-z_][\w-]*)/g;

interface Page {
  readonly head: { appendChild(element: object): unknown };
  createElement(name: string): object;
}

function withImports(path: string, outer: readonly string[]): string {
  return readText(path)
    .replace(COMMENT, '')
    .replace(IMPORT, (statement, name: string) => {
      const inner = resolve(dirname(path), name);
      return isFile(inner) && !outer.includes(inner) ? withImports(inner, [...outer, inner]) : statement;
    });
}

/** With `scoped`, which renames a class, the sheet is a CSS module. */
export function readStyleSheet(
  path: string,
  scoped?: (name: string) => string,
): { text: string; classes: Record<string, string> } {
  const [text, classes]: [string, Record<string, string>] = [withImports(path, [path]), {}];
  if (!scoped) return { text, classes };
  const rename = (found: string, global?: string, name?: string): string => {
    if (!name) return global ?? found;
    classes[name] = scoped(name);
    return `.${classes[name]}`;
  };
  return { text: text.replace(SELECTOR, (selector) => selector.replace(CLASS, rename)), classes };
}

export function applyStyleSheet(textContent: string): void {
  const { document } = globalThis as { document?: Page };
  document?.head.appendChild(Object.assign(document.createElement('style'), { textContent }));
}
