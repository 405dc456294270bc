import { compileFunction } from 'node:vm';
import type * as Acorn from 'acorn';
import { loadLibrary } from '../../system/install.ts';
import { pointAt } from '../errors.ts';
import {
  COMMONJS_NAMES,
  type Format,
  type ModuleShape,
  NO_COMMONJS_NAMES,
  type Transformed,
  type TransformOptions,
} from './compiled.ts';
import { Edits } from './edits.ts';
import { appendCopies, hoistMocks, mayHoist } from './hoist.ts';
import { extractLinkage, type Linkage } from './module-syntax.ts';
import { rewriteReferences } from './references.ts';
import { type Point, SourceMap } from './source-map.ts';
import { needsCompiling, stripTypes } from './strip-types.ts';

const SCRIPT: ModuleShape = { syntax: 'script', imports: [], hasNamespace: false, hasTopLevelAwait: false };
const NEEDS_THE_LOADER = /\bimport\s*\(/;

function isPlainScript(source: string): boolean {
  try {
    compileFunction(source, COMMONJS_NAMES.split(','));
    return true;
  } catch {
    return false;
  }
}

function parse(code: string, format: Format): Acorn.Program {
  const acorn = loadLibrary<typeof Acorn>('acorn');
  const options = { ecmaVersion: 'latest', allowReturnOutsideFunction: true } as const;
  try {
    return acorn.parse(code, { ...options, sourceType: 'module' });
  } catch (error) {
    if (format === 'module') throw error;
    return acorn.parse(code, { ...options, sourceType: 'script' });
  }
}

/** esbuild lets some faults through, such as a bad regular expression. acorn places them in esbuild's output. */
function parseStripped(code: string, mappings: string | undefined, path: string, format: Format): Acorn.Program {
  try {
    return parse(code, format);
  } catch (error) {
    const { loc, message } = error as SyntaxError & { loc?: Point };
    if (!loc) throw error;
    const { line, column } = new SourceMap({ mappings, shifts: [] }).originalOfStripped(loc);
    throw pointAt(new SyntaxError(message.replace(/ \(\d+:\d+\)$/, '')), { path, line, column: column + 1 });
  }
}

// In both wrappers, the brackets around each function tell V8 to compile it at once, and not to parse it twice.
function wrapScript(code: string): string {
  return `(function(__loader){return(function(${COMMONJS_NAMES}){\n${code}\n})})`;
}

function wrapModule(code: string, { exports }: Linkage, shape: ModuleShape, format: Format, hoisted?: string): string {
  const getters = [...exports.keys()]
    .sort()
    .map((name) => `get ${JSON.stringify(name)}(){return ${exports.get(name)}}`);
  // The CommonJS names belong to an outer function, so that the file may declare its own.
  const outer = `function(__loader,__imports){return(function(${format === 'commonjs' ? COMMONJS_NAMES : NO_COMMONJS_NAMES}){return(`;
  const generator = `${shape.hasTopLevelAwait ? 'async ' : ''}function*(){"use strict";`;
  const pauses = hoisted === undefined ? 'yield;' : `yield;${hoisted}yield;`;
  return `(${outer}${generator}__loader.export({__proto__:null,${getters.join(',')}});${pauses}\n${code}\n})})})`;
}

/** Turns a file into a function, which can then be run afresh for each test file without compiling it again. */
export function transform(text: string, path: string, options: TransformOptions): Transformed {
  const source = text.startsWith('#!') ? `//${text.slice(2)}` : text;
  const runsAsItIs = options.format === 'commonjs' && !needsCompiling(path) && isPlainScript(source);
  const mayMock = mayHoist(source);
  if (runsAsItIs && !mayMock && !NEEDS_THE_LOADER.test(source))
    return { shape: SCRIPT, code: wrapScript(source), mapping: () => ({ shifts: [] }) };

  const stripped = runsAsItIs ? { code: source, mappings: undefined } : stripTypes(source, path, options);
  const program = parseStripped(stripped.code, stripped.mappings, path, options.format);
  const edits = new Edits(stripped.code);
  const linkage = extractLinkage(program, edits);
  const hasNamespace = options.format === 'module' || linkage.hasExports;
  const isScript = !hasNamespace && !linkage.hasImports;
  const hoisted = mayMock ? hoistMocks(program, linkage, edits, isScript) : undefined;
  const { hasTopLevelAwait } = rewriteReferences(program, linkage.bindings, edits);
  const { code: edited, shifts } = edits.apply();
  const { code, copies } = hoisted ? appendCopies(edited) : { code: edited, copies: undefined };
  const mapping = (): ReturnType<Transformed['mapping']> => ({ mappings: stripped.mappings, shifts, copies });

  const earlyImports = hoisted?.early;
  if (isScript && !hasTopLevelAwait) return { shape: { ...SCRIPT, earlyImports }, code: wrapScript(code), mapping };
  const shape: ModuleShape = {
    syntax: 'module',
    imports: linkage.imports,
    hasNamespace,
    hasTopLevelAwait,
    earlyImports,
  };
  return {
    shape,
    code: wrapModule(code, linkage, shape, options.format, hoisted && (isScript ? '' : hoisted.calls)),
    mapping,
  };
}
