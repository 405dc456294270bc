import { escapeRegExp } from './values.ts';

/** `*` stands for any text, and case does not matter. */
export function fitsName(pattern: string, name: string): boolean {
  return new RegExp(`^${pattern.split('*').map(escapeRegExp).join('.*')}$`, 'is').test(name);
}

/** Whether the values of `--project` select a project with these names. One that starts with `!` leaves out. */
export function selectsProject(patterns: readonly string[], ...names: string[]): boolean {
  const fits = (pattern: string): boolean => names.some((name) => fitsName(pattern, name));
  const wanted = patterns.filter((pattern) => !pattern.startsWith('!'));
  const isLeftOut = patterns.some((pattern) => pattern.startsWith('!') && fits(pattern.slice(1)));
  return !isLeftOut && (wanted.length === 0 || wanted.some(fits));
}
