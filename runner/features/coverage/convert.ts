import { pathToFileURL } from 'node:url';
import type * as Acorn from 'acorn';
import type { convert } from 'ast-v8-to-istanbul';
import type { FileCoverageData, Range } from 'istanbul-lib-coverage';
import { COUNTED_DEFAULT, DEFAULT_EXPORT, HOISTED, IMPORT_META } from '../../loader/compile/generated-names.ts';
import type * as Parsers from '../../loader/compile/parsers.ts';
import { walk } from '../../loader/compile/syntax-tree.ts';
import type { CoverageSettings } from '../../settings/coverage.ts';
import { loadBundle } from '../../system/bundles.ts';
import { loadBuiltLibrary } from '../../system/install.ts';
import { lastAtMost, lineStarts, toSegments } from './anchors.ts';
import { type CountedScript, type HintedScript, withHints, withoutHints } from './hints.ts';

/** What the loader leaves of esbuild's calls that keep a function's name. */
const NAMING = /^Object\.defineProperty\([^,]+, "name", \{ value: /;
/** All that a transformer makes of a file of types. */
const ES_MODULE_MARK = /^Object\.defineProperty\(exports, ["']__esModule/;

export function parseScript(code: string): Acorn.Program {
  return loadBundle<typeof Parsers>('parsers').parse(code, { ecmaVersion: 'latest' });
}

function isNamed(node: Acorn.AnyNode | null | undefined, prefix: string): boolean {
  return node?.type === 'Identifier' && node.name.startsWith(prefix);
}

/** Whether the loader or a compiler put the node among the file's own code. What is inside it still counts. */
function isGenerated(node: Acorn.AnyNode, { code, source, anchors }: CountedScript): boolean {
  if (node.type === 'VariableDeclarator') return isNamed(node.id, DEFAULT_EXPORT);
  if (node.type === 'FunctionDeclaration') return isNamed(node.id, HOISTED);
  if (node.type !== 'ExpressionStatement') return false;
  const call = node.expression.type === 'AwaitExpression' ? node.expression.argument : node.expression;
  if (call.type !== 'CallExpression') return false;
  if (ES_MODULE_MARK.test(code.slice(call.start, call.end))) return !source.includes('__esModule');
  if (!NAMING.test(code.slice(call.start, call.end))) return isNamed(call.callee, HOISTED);
  const anchor = anchors[lastAtMost(anchors, call.start, (one) => one.code)];
  return !source.startsWith('Object', anchor?.source);
}

/** Has default values and fields counted when they are evaluated, as Istanbul's instrumenter does. */
function countInitialValues(program: Acorn.Program, code: string): void {
  const onNode = (node: Acorn.AnyNode): void => {
    // The condition that the loader has put before each default value is no branch of the file's.
    if (node.type === 'AssignmentPattern' && node.right.type === 'ConditionalExpression') {
      if (code.endsWith(COUNTED_DEFAULT, node.right.consequent.end + 1)) node.right = node.right.alternate;
    } else if (node.type === 'PropertyDefinition' && node.value?.type.endsWith('FunctionExpression'))
      // The count at a function's start is that of its calls.
      node.value = {
        type: 'SequenceExpression',
        start: node.key.start,
        end: node.value.end,
        expressions: [node.value],
      };
  };
  walk(program, { names: new Set(), onFreeName: () => {}, onNode });
}

/** Istanbul leaves a hinted operand of `&&`, `||` or `??` out of the branches, and the converter does not. */
function dropIgnoredOperands({ branchMap, b }: FileCoverageData, { hints, source }: HintedScript): void {
  const starts = lineStarts(source, /\n/g);
  const isKept = ({ start }: Range): boolean => hints.get((starts[start.line - 1] as number) + start.column) !== 'next';
  for (const [key, branch] of Object.entries(branchMap)) {
    const { type, locations } = branch;
    if (type !== 'binary-expr') continue;
    b[key] = (b[key] as number[]).filter((_count, index) => !locations[index] || isKept(locations[index]));
    branch.locations = locations.filter(isKept);
  }
}

/** After `ignore if` Istanbul still counts the other way, and the converter does not. `unhinted` has both ways. */
function restoreElses(data: FileCoverageData, unhinted: FileCoverageData, { hints, source }: HintedScript): void {
  const starts = lineStarts(source, /\n/g);
  const placeOf = ({ start }: Range): number => (starts[start.line - 1] as number) + start.column;
  const counted = new Set(Object.values(data.statementMap).map(placeOf));
  for (const [key, branch] of Object.entries(unhinted.branchMap)) {
    const place = placeOf(branch.loc);
    if (branch.type !== 'if' || hints.get(place) !== 'if' || !counted.has(place)) continue;
    const next = Object.keys(data.branchMap).length;
    data.branchMap[next] = { ...branch, locations: [branch.loc] };
    data.b[next] = (unhinted.b[key] as number[]).slice(1);
  }
}

async function runConverter(
  path: string,
  script: CountedScript,
  settings: CoverageSettings,
): Promise<FileCoverageData> {
  const { code, source, anchors, functions } = script;
  const url = pathToFileURL(path).href;
  const ast = parseScript(code);
  if (settings.followsIstanbul) countInitialValues(ast, code);
  const holdsTests = (node: Acorn.AnyNode): boolean =>
    node.type === 'IfStatement' &&
    code.slice(node.test.start, node.test.end) === `${IMPORT_META}.${settings.inSourceGuard}`;
  // The library hands the map to trace-mapping, which takes it decoded as well.
  const mappings = toSegments(anchors, code, source) as unknown as string;
  const converter = loadBuiltLibrary<{ convert: typeof convert<Acorn.AnyNode> }>('ast-v8-to-istanbul').convert;
  const [data] = Object.values(
    await converter({
      code,
      ast,
      coverage: { url, functions: [...functions] },
      sourceMap: { version: 3, names: [], sources: [url], sourcesContent: [source], mappings },
      ignoreClassMethods: [...(settings.ignoreClassMethods ?? [])],
      ignoreNode: (node) => (holdsTests(node) ? 'ignore-this-and-nested-nodes' : isGenerated(node, script)),
    }),
  );
  const { statementMap, fnMap, branchMap, s, f, b } = data as FileCoverageData;
  // The count of a missing `else` is a difference, and V8's counts around an `await` can take it below zero.
  for (const counts of Object.values(b))
    for (const [index, count] of counts.entries()) counts[index] = Math.max(count, 0);
  return { path, statementMap, fnMap, branchMap, s, f, b };
}

/** A file's statements, branches and functions, with their counts. Undefined if a hint leaves the file out. */
export async function toFileCoverage(
  path: string,
  counted: CountedScript,
  settings: CoverageSettings,
): Promise<FileCoverageData | undefined> {
  const script = withHints(counted);
  if (!script) return undefined;
  const data = await runConverter(path, script, settings);
  if (script.hints.size > 0) dropIgnoredOperands(data, script);
  if (settings.followsIstanbul && [...script.hints.values()].includes('if'))
    restoreElses(data, await runConverter(path, { ...script, code: withoutHints(script.code) }, settings), script);
  return data;
}
