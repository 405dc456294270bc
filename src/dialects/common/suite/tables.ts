import { currentFile } from '../file.ts';
import { printValue } from '../kernel.ts';
import type { TableRow } from '../rules.ts';

export interface Row extends TableRow {
  title(template: string): string;
}

function isTemplate(table: unknown): table is TemplateStringsArray {
  return Array.isArray(table) && 'raw' in table;
}

/** The rows of a tagged template, as objects keyed by its first line. */
function templateRows(caller: string, [heading = '']: TemplateStringsArray, cells: readonly unknown[]): object[] {
  const names = heading.split('|').map((name) => name.trim());
  if (names.some((name) => name === '' || name.includes('\n')) || cells.length % names.length !== 0)
    throw new TypeError(`The table of ${caller} has ${cells.length} values for the columns ${printValue(names)}.`);
  return Array.from({ length: cells.length / names.length }, (_, row) =>
    Object.fromEntries(names.map((name, column) => [name, cells[row * names.length + column]])),
  );
}

export function readTable(caller: string, table: unknown, cells: readonly unknown[]): Row[] {
  if (typeof table === 'string' || typeof (table as Iterable<unknown>)?.[Symbol.iterator] !== 'function')
    throw new TypeError(`${caller} wants an array of rows or a tagged template, not ${printValue(table)}.`);
  const rules = currentFile(caller).rules.tables;
  const hasHeading = isTemplate(table);
  const values = hasHeading ? templateRows(caller, table, cells) : [...(table as Iterable<unknown>)];
  if (values.length === 0 && !rules.allowsEmpty)
    throw new TypeError(`${caller} was given no rows, so it would test nothing.`);
  const spread = values.every(Array.isArray);
  return values.map((value, index) => {
    const row = { value, args: spread ? (value as unknown[]) : [value], index, hasHeading };
    return { ...row, title: (template: string) => rules.title(template, row) };
  });
}
