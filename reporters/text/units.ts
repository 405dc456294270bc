import type { SourceLocation } from '../../src/events.ts';
import { oneLine } from './printable.ts';

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatDuration(ms: number): string {
  return ms < 999.5 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(2)} s`;
}

/** Seconds as the XML formats want them: three decimals and no exponent. */
export function seconds(ms: number): string {
  return (Math.max(0, ms) / 1000).toFixed(3);
}

export function formatLocation({ file, line, column }: SourceLocation): string {
  return `${oneLine(file)}:${line}:${column}`;
}
