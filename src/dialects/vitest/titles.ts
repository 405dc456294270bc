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
  const fields = major < 5 ? /\$([$\w.]+)/gu : /\$([$\p{ID_Continue}.]+)/gu;
  const numbers = major < 3 ? /%[%#]/g : /%[%#$]/g;
  return (template, { value, index }) => {
    const { formatted, field } = printerOf(major, longest);
    const items: readonly unknown[] = Array.isArray(value) ? value : [value];
    const fillField = (placeholder: string, path: string): string => {
      const isPosition = major >= 3 && /^\d+$/.test(path);
      if (!isPosition && !isRecord(items[0])) return placeholder;
      const named = isRecord(items[0]) ? valueAt(items[0], path) : undefined;
      return field(named === undefined && isPosition ? items[Number(path)] : named);
    };
    const numbered = template.replace(numbers, (mark) =>
      mark === '%%' ? mark : String(index + Number(mark === '%$')),
    );
    // Each percent sign takes an item, and those that no placeholder wants are put at the end.
    if (major < 4)
      return format(numbered, ...items.slice(0, numbered.split('%').length - 1)).replace(fields, fillField);
    let next = 0;
    return numbered.replace(new RegExp(`%[sdjifoOc%]|${fields.source}`, 'gu'), (placeholder, path?: string) => {
      if (path !== undefined) return fillField(placeholder, path);
      if (placeholder === '%%') return '%';
      const item = items[next++];
      return placeholder === '%f' && Object.is(item, -0) ? '-0' : formatted(placeholder, item);
    });
  };
}

/** The heading is the first line that is not blank, without its spaces. */
export function columnsOf(text: string): string[] {
  const [heading = ''] = text.trim().split('\n');
  return heading.replaceAll(' ', '').split('|');
}
