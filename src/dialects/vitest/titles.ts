import { format, objDisplay } from '@vitest/utils/display';
import type { TableRow } from '../common/rules.ts';
import { isRecord, valueAt } from '../common/values.ts';

export function rowTitle(template: string, { value, index }: TableRow): string {
  const items: readonly unknown[] = Array.isArray(value) ? value : [value];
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
