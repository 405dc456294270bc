import { compileFunction } from 'node:vm';
import type * as Acorn from 'acorn';
import { loadBundle } from '../../system/bundles.ts';
import { pointAt } from '../errors.ts';
import type { MockerSyntax } from '../rules.ts';
import { COMMONJS_NAMES, type Format, type ModuleShape, type Transformed, type TransformOptions } from './compiled.ts';
import { emitsMetadata } from './decorator-metadata.ts';
import { Edits } from './edits.ts';
import { findNameHelper } from './function-names.ts';
import { appendCopies, hoistMocks, mayHoist } from './hoist.ts';
import { expressionFor, extractLinkage, isBarrel } from './module-syntax.ts';
import type * as Parsers from './parsers.ts';
import { rewriteReferences } from './references.ts';
import { type Point, SourceMap } from './source-map.ts';
import { type JsxRuntime, needsCompiling, stripTypes } from './strip-types.ts';
import { walk } from './syntax-tree.ts';
import { wrapModule, wrapScript } from './wrappers.ts';

interface Parsed {
  readonly code: string;
  readonly program: Acorn.Program;
  /** Present where the code is esbuild's. */
  readonly mappings?: string;
}

const SCRIPT: ModuleShape = { syntax: 'script', imports: [], hasNamespace: false, hasTopLevelAwait: false };
/** Which of their methods a file calls can tell whose test it is. */
const TEST_NAMES = ['describe', 'expect', 'it', 'test'];

// These two only spare work. A file that matches is parsed, and its tree decides.
const MAY_IMPORT = /\bimport\s*[(/]/;
const MAY_CHOOSE_JSX_FACTORY = /\bReact\b|@jsx\s/;

function isPlainScript(source: string): boolean {
  try {
    compileFunction(source, COMMONJS_NAMES.split(','));
    return true;
  } catch {
    return false;
  }
}

function parseAs(sourceType: 'module' | 'script', code: string, format: Format): Acorn.Program {
  const options = { ecmaVersion: 'latest', sourceType, allowReturnOutsideFunction: format === 'commonjs' } as const;
  return loadBundle<typeof Parsers>('parsers').parse(code, options);
}

function parse(code: string, format: Format): Acorn.Program {
  try {
    return parseAs('module', code, format);
  } catch (error) {
    if (format === 'module') throw error;
    return parseAs('script', code, format);
  }
}

/** esbuild lets some faults through, such as a bad regular expression. acorn places them in esbuild's output. */
function stripAndParse(source: string, path: string, options: TransformOptions, jsx: JsxRuntime): Parsed {
  const { code, mappings } = stripTypes(source, path, options, jsx);
  try {
    return { code, mappings, program: parse(code, options.format) };
  } catch (error) {
    const { loc, message } = error as SyntaxError & { loc?: Point };
    if (!loc) throw error;
    const { line, column } = new SourceMap({ mappings, shifts: [] }).originalOfStripped(loc);
    throw pointAt(new SyntaxError(message.replace(/ \(\d+:\d+\)$/, '')), { path, line, column: column + 1 });
  }
}

function lacksReact(program: Acorn.Program): boolean {
  const isImported = program.body.some(
    (statement) =>
      statement.type === 'ImportDeclaration' && statement.specifiers.some(({ local }) => local.name === 'React'),
  );
  let isFree = false;
  const onFreeName = (): void => {
    isFree = true;
  };
  if (!isImported) walk(program, { names: new Set(['React']), onFreeName, onNode: () => {} });
  return isFree;
}

/** Classic JSX with no `React` in scope could only fail, so the automatic runtime serves where nothing is configured. */
function compile(source: string, path: string, options: TransformOptions): Parsed {
  const { jsx, jsxFactory } = options.compilerOptions;
  if (jsx === 'react' || jsx === 'react-jsx' || jsx === 'react-jsxdev')
    return stripAndParse(source, path, options, jsx);
  if (jsxFactory !== undefined) return stripAndParse(source, path, options, 'react');
  const classic = MAY_CHOOSE_JSX_FACTORY.test(source) ? stripAndParse(source, path, options, 'react') : undefined;
  return classic && !lacksReact(classic.program) ? classic : stripAndParse(source, path, options, 'react-jsx');
}

/** Undefined for JavaScript that esbuild must lower first. */
function toFunction(
  parsed: Parsed,
  options: TransformOptions,
  mockers: readonly MockerSyntax[],
): Transformed | undefined {
  const { program, mappings } = parsed;
  const edits = new Edits(parsed.code);
  const linkage = extractLinkage(program, edits);
  const hasNamespace = options.format === 'module' || linkage.hasExports;
  const isScript = !hasNamespace && !linkage.hasImports;
  const hoisted =
    options.madeBy !== 'compiler' && mayHoist(parsed.code, mockers)
      ? hoistMocks({ program, linkage, edits, mockers }, isScript)
      : undefined;
  const { hasTopLevelAwait, hasUsing, hasEval, outline } = rewriteReferences(
    program,
    {
      bindings: new Map([...linkage.imported].map(([name, origin]) => [name, expressionFor(origin)])),
      countsDefaults: options.countsDefaults,
      nameHelper: mappings === undefined ? undefined : findNameHelper(program, parsed.code),
      outlined: options.isInPackage ? [] : [...TEST_NAMES, ...mockers.flatMap(({ objects }) => objects)],
    },
    edits,
  );
  if (hasUsing && mappings === undefined) return undefined;

  const { code: edited, shifts } = edits.apply();
  const { code, copies } = hoisted ? appendCopies(edited) : { code: edited, copies: undefined };
  const mapping: Transformed['mapping'] = () => ({ mappings, shifts, copies });
  const common = {
    earlyImports: hoisted?.early,
    hasNestedMocks: copies?.length ? true : undefined,
    outline: options.isInPackage ? undefined : outline,
  };
  if (isScript && !hasTopLevelAwait) return { shape: { ...SCRIPT, ...common }, code: wrapScript(code), mapping };

  const reexports = [...linkage.exports].flatMap(([name, from]) => (typeof from === 'string' ? [] : [[name, from]]));
  const { imports } = linkage;
  const calls = hoisted && (isScript ? '' : hoisted.calls);
  return {
    shape: {
      ...{ syntax: 'module', imports, hasNamespace, hasTopLevelAwait, ...common },
      reexports: reexports.length > 0 ? Object.fromEntries(reexports) : undefined,
      ...(options.isInPackage && { exportNames: [...linkage.exports.keys()], isBarrel: isBarrel(program) }),
    } as ModuleShape,
    code: wrapModule(code, { ...options, linkage, hasTopLevelAwait, hasEval, hoisted: calls }),
    mapping,
  };
}

/** JavaScript that Node can run keeps its own text. Undefined if it holds more, such as JSX, or is broken. */
function fromJavaScript(
  source: string,
  options: TransformOptions,
  mockers: readonly MockerSyntax[],
): Transformed | undefined {
  const isScript = options.format === 'commonjs' && isPlainScript(source);
  const asItIs = (): Transformed => ({ shape: SCRIPT, code: wrapScript(source), mapping: () => ({ shifts: [] }) });
  if (isScript && options.isInPackage && !MAY_IMPORT.test(source) && !mayHoist(source, mockers)) return asItIs();
  let program: Acorn.Program;
  try {
    program = parseAs(isScript ? 'script' : 'module', source, options.format);
  } catch {
    return isScript ? asItIs() : undefined;
  }
  return toFunction({ code: source, program }, options, mockers);
}

/** Turns a file into a function, which can then be run afresh for each test file without compiling it again. */
export function transform(
  text: string,
  path: string,
  options: TransformOptions,
  mockers: readonly MockerSyntax[],
): Transformed {
  const own = text.startsWith('#!') ? `//${text.slice(2)}` : text;
  // At the end they move no line, and imports are hoisted anyway.
  const source = options.moreImports ? `${own}\n${options.moreImports}` : own;
  const plain = needsCompiling(path) && !options.madeBy ? undefined : fromJavaScript(source, options, mockers);
  if (plain) return plain;
  const transformed = toFunction(compile(source, path, options), options, mockers) as Transformed;
  if (emitsMetadata(source, path, options))
    for (const request of transformed.shape.imports) request.mayNameTypes = true;
  return transformed;
}
