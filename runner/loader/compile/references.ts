import type * as Ast from 'acorn';
import type { Edits } from './edits.ts';

/** The fields that hold a name, not a reference, unless the node is `computed`. */
const NAME_FIELDS = new Set(['key', 'property', 'label']);

function isNode(value: unknown): value is Ast.AnyNode {
  return typeof (value as Ast.Node | null)?.type === 'string';
}

/** `__name(f, "f");` from esbuild's `keepNames` changes nothing, and would be paid for in every test file. */
function renamesToOwnName({ expression }: Ast.ExpressionStatement): boolean {
  if (expression.type !== 'CallExpression' || (expression.callee as Ast.Identifier).name !== '__name') return false;
  const [target, name] = expression.arguments;
  return target?.type === 'Identifier' && name?.type === 'Literal' && target.name === name.value;
}

/**
 * Points imported names, `import()` and `import.meta` at the loader. It needs no scopes: esbuild has renamed every
 * inner binding that would shadow an outer one.
 */
export function rewriteReferences(
  program: Ast.Program,
  bindings: ReadonlyMap<string, string>,
  edits: Edits,
): { hasTopLevelAwait: boolean } {
  let hasTopLevelAwait = false;
  let functionDepth = 0;

  const rewriteIdentifier = (node: Ast.Identifier, parent: Ast.AnyNode, field: string): void => {
    const binding = bindings.get(node.name);
    if (!binding) return;
    // An imported function is called without a `this`.
    const isCalled = field === 'tag' || (field === 'callee' && parent.type === 'CallExpression');
    const isShorthand = parent.type === 'Property' && parent.shorthand;
    edits.replace(
      node.start,
      node.end,
      isCalled ? `(0,${binding})` : `${isShorthand ? `${node.name}:` : ''}${binding}`,
    );
  };

  /** Returns whether the node's children still need a visit. */
  const rewrite = (node: Ast.AnyNode, parent: Ast.AnyNode, field: string): boolean => {
    switch (node.type) {
      case 'Identifier':
        rewriteIdentifier(node, parent, field);
        return false;
      case 'Literal':
      case 'ImportDeclaration':
      case 'ExportAllDeclaration':
        return false;
      case 'ExportNamedDeclaration':
        return Boolean(node.declaration);
      case 'MetaProperty':
        if (node.meta.name === 'import') edits.replace(node.start, node.end, '__loader.meta');
        return false;
      case 'ImportExpression':
        edits.replace(node.start, node.start + 'import'.length, '__loader.import');
        return true;
      case 'ExpressionStatement':
        if (!renamesToOwnName(node)) return true;
        edits.replace(node.start, node.end, ';');
        return false;
      default: {
        const { await: loopAwaits, kind } = node as { await?: boolean; kind?: string };
        if (functionDepth === 0 && (node.type === 'AwaitExpression' || loopAwaits || kind === 'await using'))
          hasTopLevelAwait = true;
        return true;
      }
    }
  };

  const visitChildren = (node: Ast.AnyNode): void => {
    const isFunction = 'params' in node;
    if (isFunction) functionDepth++;
    for (const field in node) {
      const value: unknown = node[field as keyof Ast.AnyNode];
      if (typeof value !== 'object' || (NAME_FIELDS.has(field) && !(node as { computed?: boolean }).computed)) continue;
      for (const child of Array.isArray(value) ? value : [value])
        if (isNode(child) && rewrite(child, node, field)) visitChildren(child);
    }
    if (isFunction) functionDepth--;
  };

  visitChildren(program);
  return { hasTopLevelAwait };
}
