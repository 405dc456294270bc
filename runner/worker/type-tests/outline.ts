// The suites and tests of a file that is never run, as its syntax shows them.
import type * as Ast from 'acorn';
import type { TransformOptions } from '../../loader/compile/compiled.ts';
import type * as Parsers from '../../loader/compile/parsers.ts';
import { type Point, SourceMap } from '../../loader/compile/source-map.ts';
import { stripTypes } from '../../loader/compile/strip-types.ts';
import { childrenOf } from '../../loader/compile/syntax-tree.ts';
import { loadBundle } from '../../system/bundles.ts';

export interface Outlined {
  readonly kind: 'suite' | 'test';
  readonly name: string;
  readonly marks: { skip?: true; only?: true; todo?: true };
  readonly start: Point;
  readonly end: Point;
  readonly children: readonly Outlined[];
}

/** Their call declares nothing. It gives the function that does. */
const BUILDERS = /^(each|for|skipIf|runIf|extend|scoped|override)$/;

/** `test.skip.each(rows)` is test, skip, each. */
function namesOf(callee: Ast.AnyNode): string[] {
  if (callee.type === 'Identifier') return [callee.name];
  if (callee.type === 'CallExpression') return namesOf(callee.callee);
  if (callee.type === 'TaggedTemplateExpression') return namesOf(callee.tag);
  const isPlain = callee.type === 'MemberExpression' && callee.object.type !== 'CallExpression';
  return isPlain ? [...namesOf(callee.object), ...namesOf(callee.property)] : [''];
}

function titleOf(node: Ast.AnyNode, code: string): string {
  if (node.type === 'Literal') return String(node.value);
  return node.type === 'TemplateLiteral' ? code.slice(node.start + 1, node.end - 1) : code.slice(node.start, node.end);
}

/** `testNames` matches the functions that declare a test. */
export function outlineOf(source: string, path: string, options: TransformOptions, testNames: RegExp): Outlined[] {
  const { code, mappings } = stripTypes(source, path, options);
  const map = new SourceMap({ mappings, shifts: [] });
  const parsing = { ecmaVersion: 'latest', sourceType: 'module', locations: true } as const;
  const find = (node: Ast.AnyNode): Outlined[] => {
    const below = childrenOf(node).flatMap(find);
    if (node.type !== 'CallExpression' || !node.arguments[0]) return below;
    const [first = '', ...modifiers] = namesOf(node.callee);
    const kind = /^(describe|suite)$/.test(first) ? 'suite' : testNames.test(first) ? 'test' : undefined;
    if (!kind || (node.callee.type === 'MemberExpression' && BUILDERS.test(modifiers.at(-1) ?? ''))) return below;
    const marks = Object.fromEntries(
      modifiers.filter((one) => /^(skip|only|todo)$/.test(one)).map((one) => [one, true]),
    );
    const { start, end } = node.loc as Ast.SourceLocation;
    const place = { start: map.originalOfStripped(start), end: map.originalOfStripped(end) };
    const own = { kind, name: titleOf(node.arguments[0], code), marks, ...place } as const;
    // A test inside a test stands beside it.
    return kind === 'suite' ? [{ ...own, children: below }] : [{ ...own, children: [] }, ...below];
  };
  return find(loadBundle<typeof Parsers>('parsers').parse(code, parsing));
}
