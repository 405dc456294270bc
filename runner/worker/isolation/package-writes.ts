/** An import or a `require` of a bare specifier: the names it binds, and the specifier. */
const BINDING =
  /\b(?:import\s+([\w$\s,*{}]+?)\s*from\s*|(?:const|let|var|import)\s+([\w$]+|\{[\w$\s,:]*\})\s*=\s*(?:require|await import)\(\s*)['"]([^'"./][^'"\n]*)['"]/g;
/** What follows a name in `axios.defaults.baseURL = …` or `(z.ZodType.prototype as any).more = …`. */
const ASSIGNMENT = String.raw`(?: as [\w$]+\))?(?:(?:\.[\w$]+|\[[^\]\n]{1,80}\])(?: as [\w$]+\))?)+\s*(?:\?\?|\|\|)?=(?![=>])`;

/**
 * Whether a test file assigns to something that it has imported from a package. The package would carry that into
 * the next file, and only it could know how to undo it, so such a file is the last of its worker.
 */
export function assignsToPackage(source: string, isPackage: (specifier: string) => boolean): boolean {
  for (const [, imported, required, specifier] of source.matchAll(BINDING)) {
    if (!isPackage(specifier as string)) continue;
    const names = (imported ?? required)?.match(/[\w$]+/g)?.map((name) => name.replaceAll('$', '\\$'));
    if (names && new RegExp(`(?<![\\w$.])(?:${names.join('|')})${ASSIGNMENT}`).test(source)) return true;
  }
  return false;
}
