import { evaluate } from 'fresh:vitest-utils-5/display';
import { format, objDisplay } from '@vitest/utils/display';
import { perFile } from '../common/kernel.ts';
import type { TableRules } from '../common/rules.ts';
import { isRecord, valueAt } from '../common/values.ts';

interface Printer {
  formatted(placeholder: string, item: unknown): string;
  /** For `$name`. */
  field(value: unknown): string;
}

const prettyPrinting = perFile(evaluate);

function printerOf(major: number, truncate: number): Printer {
  if (major < 5) return { formatted: format, field: (value) => objDisplay(value, { truncate }) };
  const { format: formatAll, inspect, truncateString } = prettyPrinting();
  return {
    formatted: (placeholder, item) => formatAll([placeholder, item], { truncate }),
    field: (value) =>
      typeof value === 'string' ? truncateString(value, truncate || value.length) : inspect(value, { truncate }),
  };
}

/** `longest` is the length at which a value is cut. */
export function rowTitles(major: number, longest = 40): TableRules['title'] {
  const placeholders = major < 5 ? /%[sdjifoOc%#$]|\$([$\w.]+)/g : /%[sdjifoOc%#$]|\$([$\p{ID_Continue}.]+)/gu;
  return (template, { value, index }) => {
    const { formatted, field } = printerOf(major, longest);
    const items: readonly unknown[] = Array.isArray(value) ? value : [value];
    let next = 0;
    return template.replace(placeholders, (placeholder, path?: string) => {
      if (placeholder === '%#') return String(index);
      if (placeholder === '%$') return major < 3 ? placeholder : String(index + 1);
      if (placeholder === '%%') return '%';
      if (path === undefined) {
        const item = items[next++];
        return placeholder === '%f' && Object.is(item, -0) ? '-0' : formatted(placeholder, item);
      }
      const isPosition = major >= 3 && /^\d+$/.test(path);
      if (!isPosition && !isRecord(items[0])) return placeholder;
      const named = isRecord(items[0]) ? valueAt(items[0], path) : undefined;
      return field(named === undefined && isPosition ? items[Number(path)] : named);
    });
  };
}
