import type { Adopted } from '../../system/adopted.ts';

/** What to try in place of a specifier, in order. */
export function rewrite(specifier: string, { rewrites = [] }: Adopted): string[] {
  for (const { pattern, flags, replacements, whole } of rewrites) {
    const expression = new RegExp(pattern, flags);
    const groups = specifier.match(expression);
    if (!groups) continue;
    return replacements.map((replacement) =>
      whole ? replacement.replace(/\$(\d+)/g, (_, n) => groups[n] ?? '') : specifier.replace(expression, replacement),
    );
  }
  return [specifier];
}
