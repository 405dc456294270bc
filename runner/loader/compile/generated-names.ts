// The loader's own names in compiled code, the text that stands for the user's, and the way back.

export const LOADER = '$tm_loader';
export const IMPORTS = '$tm_imports';
export const DEFAULT_EXPORT = '$tm_default';
export const HOISTED = '$tm_hoisted';

/** Keeps a statement that now starts with a bracket from continuing the one above it. */
export const ADDED_SEMICOLON = ';/*$tm*/';
/** V8's messages quote an expression, and they quote this one almost as it was written. */
export const IMPORT_META = `({import:${LOADER}}).import.meta`;

/** Stands before a default value, so that V8 counts how often that is used. */
export const COUNTED_DEFAULT = '/*$tm*/0?0:';

/** The text around a function that is to keep the name which a variable would have given it. */
export function namedValue(name: string): [before: string, after: string] {
  return [`{/*$tm*/${name}:`, `/*$tm*/}.${name}`];
}

/** Reads an import. It goes through a variable of its own name, which is then all that V8's messages quote. */
export function readImport(name: string, binding: string, isShorthand: boolean): string {
  return isShorthand ? `${name}:${name}=${binding}` : `(${name}=${binding})`;
}

/** Assigns to an import, which throws. */
export function writeImport(name: string, isShorthand: boolean): string {
  return `${isShorthand ? `${name}:` : ''}${LOADER}.constant/*${name}*/`;
}

const NAME = String.raw`[\p{ID_Continue}$\u200c\u200d]+`;
const BINDING = String.raw`\$tm_imports\[\d+\](?:\.[\w$]+|\["(?:[^"\\]|\\.)*"\])?`;
const WAYS_BACK: readonly (readonly [pattern: string, original: string])[] = [
  [String.raw`/\*\$tm\*/(?:0\?0:(?:\{/\*\$tm\*/${NAME}:)?|\}\.${NAME})`, ''],
  [String.raw`\((${NAME})=${BINDING}\)`, '$1'],
  [String.raw`(?<!${NAME})(${NAME}):\1=${BINDING}`, '$1'],
  [String.raw`(?:(?<!${NAME})(${NAME}):(?=\$tm_loader\.constant/\*\1\*/))?\$tm_loader\.constant/\*(${NAME})\*/`, '$2'],
  [String.raw`\(\{import:\$tm_loader\}\)\.|\$tm_loader\.|;/\*\$tm\*/| \$tm_default`, ''],
];

/** The text of a function as it was before the loader rewrote it. */
export function originalText(text: string): string {
  if (!text.includes('$tm')) return text;
  return WAYS_BACK.reduce(
    (restored, [pattern, original]) => restored.replace(new RegExp(pattern, 'gu'), original),
    text,
  );
}
