import { format as formatLikeNode } from 'node:util';
import { format as prettyFormat } from '@vitest/pretty-format';
import { format, objDisplay } from '@vitest/utils/display';

// Snapshots are stored under these titles, so each must come out exactly as under its own runner.

function valueAt(start: unknown, path: string): unknown {
  return path.split('.').reduce((value, key) => (value as Record<string, unknown> | undefined)?.[key], start);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function vitestTitle(template: string, items: readonly unknown[], index: number): string {
  let next = 0;
  return template.replace(/%[sdjifoOc%#$]|\$([$\w.]+)/g, (placeholder, path?: string) => {
    if (placeholder === '%#') return String(index);
    if (placeholder === '%$') return String(index + 1);
    if (placeholder === '%%') return '%';
    if (path === undefined) {
      const item = items[next++];
      return placeholder === '%f' && Object.is(item, -0) ? '-0' : format(placeholder, item);
    }
    const isPosition = /^\d+$/.test(path);
    if (!isPosition && !isRecord(items[0])) return placeholder;
    const field = isRecord(items[0]) ? valueAt(items[0], path) : undefined;
    return objDisplay(field === undefined && isPosition ? items[Number(path)] : field);
  });
}

function pretty(value: unknown): string {
  return prettyFormat(value, { maxDepth: 1, min: true });
}

const JEST_PLACEHOLDER = /%[sdifjoOp]/;

export function jestTitle(template: string, items: readonly unknown[], index: number, named: boolean): string {
  const [row] = items;
  if (isRecord(row) && items.length === 1 && (named || !JEST_PLACEHOLDER.test(template.replaceAll('%%', ''))))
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
