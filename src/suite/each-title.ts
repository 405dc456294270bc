import { printValue } from '../print/print-value.ts';

const PLACEHOLDER = /%[sdifjop#$%]|\$[A-Za-z_]\w*(?:\.\w+)*/g;

function oneLine(value: unknown): string {
  return printValue(value).replace(/\n\s*/g, ' ');
}

function asText(value: unknown): string {
  return typeof value === 'string' ? value : oneLine(value);
}

function asJson(value: unknown): string {
  try {
    return JSON.stringify(value) ?? oneLine(value);
  } catch {
    return oneLine(value);
  }
}

function formatArgument(letter: string, value: unknown): string {
  if (letter === 's') return asText(value);
  if (letter === 'j') return asJson(value);
  if (letter === 'i' && typeof value === 'number') return oneLine(Math.trunc(value));
  return oneLine(value);
}

/** Fills `%s`-style placeholders from a row's items and `$name` ones from its fields. Inserted text is not read again. */
export function eachTitle(template: string, items: readonly unknown[], index: number): string {
  let next = 0;
  return template.replace(PLACEHOLDER, (placeholder) => {
    if (placeholder === '%%') return '%';
    if (placeholder === '%#') return String(index);
    if (placeholder === '%$') return String(index + 1);
    if (placeholder.startsWith('%'))
      return next < items.length ? formatArgument(placeholder.slice(1), items[next++]) : placeholder;
    const [row] = items;
    const path = placeholder.slice(1).split('.');
    if (typeof row !== 'object' || row === null || !((path[0] as string) in row)) return placeholder;
    return asText(path.reduce<unknown>((value, key) => (value as Record<string, unknown> | undefined)?.[key], row));
  });
}
