import { currentFile } from '../file.ts';
import { fileScope, printValue } from '../kernel.ts';
import type { TableRow } from '../rules.ts';

export interface Row extends TableRow {
  title(template: string): string;
}

function isTemplate(table: unknown): table is TemplateStringsArray {
  return Array.isArray(table) && 'raw' in table;
}

function columnsOfOneLine(text: string): string[] | undefined {
  const names = text.split('|').map((name) => name.trim());
  return names.some((name) => name === '' || name.includes('\n')) ? undefined : names;
}

/** The rows of a tagged template, as objects keyed by its first line. */
function templateRows(caller: string, [heading = '']: TemplateStringsArray, cells: readonly unknown[]): object[] {
  const { columnsOf = columnsOfOneLine, dropsPartialRow } = currentFile(caller).rules.tables;
  const names = columnsOf(heading);
  if (!names)
    throw new TypeError(
      `The table of ${caller} wants a heading such as "a | b" on a line of its own, not ${printValue(heading.trim())}.`,
    );
  if (cells.length % names.length !== 0) {
    const problem = `The table of ${caller} has ${cells.length} values for the columns ${printValue(names)}.`;
    if (!dropsPartialRow) throw new TypeError(problem);
    fileScope()?.sink.notice('warning', `${problem} Its last row is left out.`);
  }
  return Array.from({ length: Math.floor(cells.length / names.length) }, (_, row) =>
    Object.fromEntries(names.map((name, column) => [name, cells[row * names.length + column]])),
  );
}

function isTable(table: unknown, needsArray: boolean): boolean {
  if (typeof table === 'string' || typeof (table as Iterable<unknown>)?.[Symbol.iterator] !== 'function') return false;
  return !needsArray || Array.isArray(table) || ArrayBuffer.isView(table);
}

export function readTable(kind: string, method: 'each' | 'for', table: unknown, cells: readonly unknown[]): Row[] {
  const caller = `${kind}.${method}()`;
  const rules = currentFile(caller).rules.tables;
  if (!isTable(table, rules.needsArray === true && method === 'each'))
    throw new TypeError(`${caller} wants an array of rows or a tagged template, not ${printValue(table)}.`);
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
