import type * as Ast from 'acorn';

/** From the program down to the parent of the node in hand. */
export type Ancestors = readonly Ast.AnyNode[];

export interface Visitor {
  /** The names whose uses `onFreeName` hears of. */
  readonly names: ReadonlySet<string>;
  /** One of `names` is used where it means an import or a global, and not a variable of the file. */
  onFreeName(node: Ast.Identifier, ancestors: Ancestors): void;
  onNode(node: Ast.AnyNode, ancestors: Ancestors): void;
}

/** The fields that hold a name, not a reference, unless the node is `computed`. */
const NAME_FIELDS = new Set(['key', 'property', 'label', 'meta']);

function isNode(value: unknown): value is Ast.AnyNode {
  return typeof (value as Ast.Node | null)?.type === 'string';
}

export function childrenOf(node: Ast.AnyNode): Ast.AnyNode[] {
  return Object.values(node).flat().filter(isNode);
}

export function namesIn(pattern: Ast.Pattern | null | undefined): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ObjectPattern':
      return pattern.properties.flatMap((part) => namesIn(part.type === 'Property' ? part.value : part));
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    case 'RestElement':
      return namesIn(pattern.argument);
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    default:
      return [];
  }
}

export function declaredBy(node: Ast.AnyNode | null | undefined): string[] {
  switch (node?.type) {
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return declaredBy(node.declaration);
    case 'VariableDeclaration':
      return node.declarations.flatMap(({ id }) => namesIn(id));
    case 'ClassDeclaration':
    case 'FunctionDeclaration':
      return namesIn(node.id);
    default:
      return [];
  }
}

/** The `var`s in a statement, at any depth short of another function. */
function varsIn(node: Ast.AnyNode): string[] {
  if (node.type === 'VariableDeclaration') return node.kind === 'var' ? declaredBy(node) : [];
  const holdsStatements = /(?<!Expression|Return|Throw)Statement$|^(SwitchCase|CatchClause)$/.test(node.type);
  return holdsStatements ? childrenOf(node).flatMap(varsIn) : [];
}

/** The names that come into scope for all that is inside the node. */
function scopeOf(node: Ast.AnyNode, parent: Ast.AnyNode | undefined): string[] | undefined {
  switch (node.type) {
    case 'Program':
    case 'StaticBlock':
    case 'BlockStatement': {
      const body: Ast.AnyNode[] = node.body;
      const ownsVars = node.type !== 'BlockStatement' || (parent !== undefined && 'params' in parent);
      return ownsVars ? [...body.flatMap(declaredBy), ...body.flatMap(varsIn)] : body.flatMap(declaredBy);
    }
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return [node.id, ...node.params].flatMap(namesIn);
    case 'ClassExpression':
      return namesIn(node.id);
    case 'CatchClause':
      return namesIn(node.param);
    case 'ForStatement':
      return declaredBy(node.init);
    case 'ForInStatement':
    case 'ForOfStatement':
      return declaredBy(node.left);
    case 'SwitchCase':
      return (parent as Ast.SwitchStatement).cases.flatMap(({ consequent }) => consequent.flatMap(declaredBy));
    default:
      return undefined;
  }
}

/** Visits every node but those of `import` and `export` lists, and keeps track of the scopes. */
export function walk(program: Ast.Program, { names, onFreeName, onNode }: Visitor): void {
  const ancestors: Ast.AnyNode[] = [];
  const shadowed: string[] = [];
  const scopes = new Map<Ast.AnyNode, string[] | undefined>();

  const declare = (node: Ast.AnyNode, parent: Ast.AnyNode | undefined): void => {
    // The cases of a switch share one scope, which is worked out once.
    const isShared = node.type === 'SwitchCase' && parent !== undefined;
    if (isShared && !scopes.has(parent)) scopes.set(parent, scopeOf(node, parent));
    const declared = isShared ? scopes.get(parent) : scopeOf(node, parent);
    if (declared) for (const name of declared) if (names.has(name)) shadowed.push(name);
  };

  const visit = (node: Ast.AnyNode): void => {
    if (node.type === 'Identifier') {
      if (names.has(node.name) && !shadowed.includes(node.name)) onFreeName(node, ancestors);
      return;
    }
    if (node.type === 'Literal' || node.type === 'ImportDeclaration' || node.type === 'ExportAllDeclaration') return;
    if (node.type === 'ExportNamedDeclaration' && !node.declaration) return;
    onNode(node, ancestors);
    const outer = shadowed.length;
    declare(node, ancestors.at(-1));
    ancestors.push(node);
    for (const field in node) {
      const value: unknown = node[field as keyof Ast.AnyNode];
      if (typeof value !== 'object' || (NAME_FIELDS.has(field) && !(node as { computed?: boolean }).computed)) continue;
      if (!Array.isArray(value)) {
        if (isNode(value)) visit(value);
      } else for (const child of value) if (child) visit(child);
    }
    ancestors.pop();
    shadowed.length = outer;
  };

  visit(program);
}
