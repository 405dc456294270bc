import type * as Ast from 'acorn';
import type { Outline } from './compiled.ts';
import { countDefaultValue } from './default-values.ts';
import type { Edits } from './edits.ts';
import { replaceNameCall } from './function-names.ts';
import { ADDED_SEMICOLON, IMPORT_META, LOADER, readImport, writeImport } from './generated-names.ts';
import { type Ancestors, walk } from './syntax-tree.ts';

export interface ReferenceOptions {
  /** The expression that stands for each imported name. */
  readonly bindings: ReadonlyMap<string, string>;
  /** What esbuild calls its helper for names. */
  readonly nameHelper: string | undefined;
  /** The names whose methods belong in the outline. */
  readonly outlined: readonly string[];
  readonly countsDefaults?: boolean;
}

export interface References {
  hasTopLevelAwait: boolean;
  /** Not every Node has `using` declarations. */
  hasUsing: boolean;
  /** Text that `eval` runs may name an import. */
  hasEval: boolean;
  readonly outline: Outline;
}

/** They make code of text, and libraries hide an `import()` from bundlers in them. */
const EVALUATORS = ['eval', 'Function'];
const IMPORT_CALL = /(?<![\w$.])import(?=\s*\()/g;

function isAssigned(node: Ast.Identifier, ancestors: Ancestors): boolean {
  const parent = ancestors.at(-1) as Ast.AnyNode;
  switch (parent.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return parent.left === node;
    case 'Property':
      return parent.value === node && ancestors.at(-2)?.type === 'ObjectPattern';
    default:
      return parent.type === 'UpdateExpression' || parent.type === 'ArrayPattern' || parent.type === 'RestElement';
  }
}

function isShorthand(node: Ast.Identifier, ancestors: Ancestors): boolean {
  const holder = ancestors.at(ancestors.at(-1)?.type === 'AssignmentPattern' ? -2 : -1);
  return holder?.type === 'Property' && holder.shorthand && holder.start === node.start;
}

/** Code without semicolons may count on a line that starts with a name. Call this before it starts with a bracket. */
function endStatementAbove(node: Ast.Node, ancestors: Ancestors, edits: Edits): void {
  const depth = ancestors.findLastIndex(({ type, start }) => type === 'ExpressionStatement' || start !== node.start);
  const statement = ancestors[depth];
  if (statement?.start !== node.start) return;
  const block = ancestors[depth - 1] as Ast.AnyNode;
  const siblings: unknown = block.type === 'SwitchCase' ? block.consequent : (block as Ast.BlockStatement).body;
  const above: Ast.Node | undefined = Array.isArray(siblings) ? siblings[siblings.indexOf(statement) - 1] : undefined;
  if (above && edits.code[above.end - 1] !== ';') edits.replace(above.end, above.end, ADDED_SEMICOLON);
}

/** `expect(x).not.toBe(y)` is `expect.not.toBe`. */
function methodPath(root: Ast.Identifier, ancestors: Ancestors): string {
  let path = root.name;
  for (let depth = ancestors.length - 1, inner: Ast.AnyNode = root; depth >= 0; depth--) {
    const outer = ancestors[depth] as Ast.AnyNode;
    if (outer.type === 'MemberExpression' && outer.object === inner && !outer.computed)
      path += `.${(outer.property as Ast.Identifier).name}`;
    else if (outer.type !== 'CallExpression' || outer.callee !== inner) break;
    inner = outer;
  }
  return path;
}

function argumentsOf(callee: Ast.Identifier, parent: Ast.AnyNode | undefined): readonly Ast.AnyNode[] {
  const isCall = parent?.type === 'CallExpression' || parent?.type === 'NewExpression';
  return isCall && parent.callee === callee ? parent.arguments : [];
}

function redirectEvaluatedImports(callee: Ast.Identifier, ancestors: Ancestors, edits: Edits): void {
  const texts = argumentsOf(callee, ancestors.at(-1)).flatMap((argument): readonly Ast.Node[] => {
    if (argument.type === 'TemplateLiteral') return argument.quasis;
    return argument.type === 'Literal' ? [argument] : [];
  });
  const places = texts.flatMap(({ start, end }) =>
    Array.from(edits.code.slice(start, end).matchAll(IMPORT_CALL), ({ index }) => start + index),
  );
  // `eval` sees the loader's variable as it is, and a new function must be handed it.
  if (places.length > 0 && callee.name === 'Function') places.push(callee.start);
  for (const place of places) edits.replace(place, place, `${LOADER}.`);
}

/** Points imported names, `import()` and `import.meta` at the loader, and notes what else the loader must know. */
export function rewriteReferences(program: Ast.Program, options: ReferenceOptions, edits: Edits): References {
  const { bindings, nameHelper, outlined } = options;
  const [specifiers, methods] = [new Set<string>(), new Set<string>()];
  const found = { hasTopLevelAwait: false, hasUsing: false, hasEval: false };

  const noteSpecifier = (node: Ast.AnyNode | undefined): void => {
    if (outlined.length > 0 && node?.type === 'Literal') specifiers.add(String(node.value));
  };

  const onFreeName = (node: Ast.Identifier, ancestors: Ancestors): void => {
    const { name, start, end } = node;
    const binding = bindings.get(name);
    if (outlined.includes(name)) methods.add(methodPath(node, ancestors));
    if (binding === undefined) {
      found.hasEval ||= name === 'eval';
      if (name === 'require') noteSpecifier(argumentsOf(node, ancestors.at(-1))[0]);
      else if (EVALUATORS.includes(name)) redirectEvaluatedImports(node, ancestors, edits);
    } else if (isAssigned(node, ancestors)) edits.replace(start, end, writeImport(name, isShorthand(node, ancestors)));
    else {
      endStatementAbove(node, ancestors, edits);
      edits.replace(start, end, readImport(name, binding, isShorthand(node, ancestors)));
    }
  };

  const onNode = (node: Ast.AnyNode, ancestors: Ancestors): void => {
    switch (node.type) {
      case 'MetaProperty':
        if (node.meta.name !== 'import') break;
        endStatementAbove(node, ancestors, edits);
        edits.replace(node.start, node.end, IMPORT_META);
        break;
      case 'ImportExpression':
        noteSpecifier(node.source);
        edits.replace(node.start, node.start + 'import'.length, `${LOADER}.import`);
        break;
      case 'AssignmentPattern':
        if (options.countsDefaults) countDefaultValue(node, nameHelper, edits);
        break;
      case 'CallExpression':
        if (nameHelper && (node.callee as Ast.Identifier).name === nameHelper) replaceNameCall(node, ancestors, edits);
        break;
      default: {
        const { await: loopAwaits, kind } = node as { await?: boolean; kind?: string };
        if (kind === 'using' || kind === 'await using') found.hasUsing = true;
        if (node.type === 'AwaitExpression' || loopAwaits || kind === 'await using')
          found.hasTopLevelAwait ||= !ancestors.some((outer) => 'params' in outer);
      }
    }
  };

  walk(program, { names: new Set([...bindings.keys(), ...outlined, ...EVALUATORS, 'require']), onFreeName, onNode });
  return { ...found, outline: { specifiers: [...specifiers], methods: [...methods] } };
}
