import { format as formatLikeNode } from 'node:util';
import { format as prettyFormat } from '@vitest/pretty-format';
import type { TableRow } from '../common/rules.ts';
import { isRecord, valueAt } from '../common/values.ts';

function pretty(value: unknown): string {
  return prettyFormat(value, { maxDepth: 1, min: true });
}

const PLACEHOLDER = /%[sdifjoOp#]/;

/** A heading starts on a new line and has no space inside a name. What follows its line, such as a comment, is passed over. */
export function columnsOf(text: string): string[] | undefined {
  const [heading] = /^\n\s*[^\s|]+(?:\s*\|\s*[^\s|]+)*(?=[^\S\n]*\n)/.exec(text) ?? [];
  return heading?.split('|').map((name) => name.trim());
}

export function rowTitle(template: string, { args: items, index, hasHeading }: TableRow): string {
  const [row] = items;
  if (isRecord(row) && items.length === 1 && (hasHeading || !PLACEHOLDER.test(template.replaceAll('%%', ''))))
    return template.replace(/%%|\$#|\$(\w+(?:\.\w+)*)/g, (placeholder, path?: string) => {
      if (path === undefined) return placeholder === '%%' ? '%' : String(index);
      if (!Object.hasOwn(row, path.split('.')[0] as string)) return placeholder;
      const value = valueAt(row, path);
      return Object(value) === value ? pretty(value) : String(value);
    });

  let next = 0;
  return template.replace(/%[sdifjoOp%#$]/g, (placeholder) => {
    if (placeholder === '%#') return String(index);
    if (placeholder === '%$') return String(index + 1);
    if (placeholder === '%%') return '%';
    if (next >= items.length) return placeholder;
    return placeholder === '%p' ? pretty(items[next++]) : formatLikeNode(placeholder, items[next++]);
  });
}
