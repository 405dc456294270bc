// The loader's line above a file's code. The brackets around each function tell V8 to compile it at once, and not to
// parse it twice.
import { COMMONJS_NAMES, type Format, NO_COMMONJS_NAMES } from './compiled.ts';
import { DEFAULT_EXPORT, IMPORTS, LOADER } from './generated-names.ts';
import { expressionFor, type Linkage } from './module-syntax.ts';

export interface ModuleWrapping {
  readonly linkage: Linkage;
  readonly format: Format;
  readonly hasTopLevelAwait: boolean;
  readonly hasEval: boolean;
  readonly keepsExportOrder?: boolean;
  /** The calls of hoisted statements, if the file has any. */
  readonly hoisted: string | undefined;
}

export function wrapScript(code: string): string {
  return `(function(${LOADER}){return(function(${COMMONJS_NAMES}){\n${code}\n})})`;
}

function gettersOf({ linkage, keepsExportOrder }: ModuleWrapping): string[] {
  const exports = [...linkage.exports];
  return (keepsExportOrder ? exports : exports.sort(([a], [b]) => (a < b ? -1 : 1))).map(([name, source]) => {
    const read = `return ${typeof source === 'string' ? source : expressionFor(source)}`;
    // V8's message for a read that comes too early would name the loader's variable.
    const body = source === DEFAULT_EXPORT ? `try{${read}}catch{${LOADER}.refuseEarlyDefault()}` : read;
    return `get ${JSON.stringify(name)}(){${body}}`;
  });
}

/** The loader cannot rewrite what `eval` will run, so that gets the imports as they are when the body starts. */
function copiesOfImports({ imported }: Linkage): string {
  return [...imported].map(([name, origin]) => `try{${name}=${expressionFor(origin)}}catch{}`).join('');
}

export function wrapModule(code: string, wrapping: ModuleWrapping): string {
  const { linkage, format, hasTopLevelAwait, hasEval, hoisted } = wrapping;
  // The CommonJS names belong to an outer function, so that the file may declare its own.
  const names = format === 'commonjs' ? COMMONJS_NAMES : NO_COMMONJS_NAMES;
  const header = [
    `(function(${LOADER},${IMPORTS}){return(function(${names}){return(`,
    `${hasTopLevelAwait ? 'async ' : ''}function*(){"use strict";`,
    linkage.imported.size > 0 ? `var ${[...linkage.imported.keys()].join()};` : '',
    linkage.hasUnnamedFunction ? `${LOADER}.nameDefault(${DEFAULT_EXPORT});` : '',
    `${LOADER}.export({__proto__:null,${gettersOf(wrapping).join()}});yield;`,
    hoisted === undefined ? '' : `${hoisted}yield;`,
    hasEval ? copiesOfImports(linkage) : '',
  ];
  return `${header.join('')}\n${code}\n})})})`;
}
