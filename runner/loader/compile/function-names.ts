// esbuild renames what would shadow another name, and keeps every `name` by calls of a helper. A function whose text
// calls that helper cannot run elsewhere, so each call is dropped or, where it matters, made to stand alone.
import type * as Ast from 'acorn';
import type { Edits } from './edits.ts';
import { type Ancestors, declaredBy } from './syntax-tree.ts';

const PURE = '/* @__PURE__ */ ';

/** The helper's own name, if the output of esbuild has it. */
export function findNameHelper(program: Ast.Program, code: string): string | undefined {
  const helper = program.body.find(
    (statement) =>
      statement.type === 'VariableDeclaration' &&
      /^var __name\d* = \(target, value\) =>/.test(code.slice(statement.start, statement.start + 40)),
  );
  return declaredBy(helper)[0];
}

function keyName({ key, computed }: Pick<Ast.PropertyDefinition, 'key' | 'computed'>): string | undefined {
  if (computed) return undefined;
  if (key.type === 'Literal') return String(key.value);
  return key.type === 'PrivateIdentifier' ? `#${key.name}` : (key as Ast.Identifier).name;
}

/** The name that JavaScript gives to a function or class that stands directly in `parent`. */
function nameByItself(node: Ast.AnyNode, parent: Ast.AnyNode | undefined): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if ('id' in node && node.id) return (node.id as Ast.Identifier).name;
  switch (parent?.type) {
    case 'VariableDeclarator':
      return (parent.id as Ast.Identifier).name;
    case 'AssignmentExpression':
    case 'AssignmentPattern':
      return (parent.left as Ast.Identifier).name;
    case 'Property':
    case 'PropertyDefinition':
      return keyName(parent);
    case 'ExportDefaultDeclaration':
      return 'default';
    default:
      return undefined;
  }
}

export function replaceNameCall(call: Ast.CallExpression, ancestors: Ancestors, edits: Edits): void {
  const [target, name] = call.arguments as [Ast.AnyNode, Ast.Literal];
  const parent = ancestors.at(-1) as Ast.AnyNode;
  const block = ancestors.at(-2);
  const start = edits.code.endsWith(PURE, call.start) ? call.start - PURE.length : call.start;

  if (target.type === 'ThisExpression' && block?.type === 'StaticBlock' && block.body.length === 1) {
    if (nameByItself(ancestors.at(-4) as Ast.AnyNode, ancestors.at(-5)) === name.value) {
      edits.replace(block.start, block.end, '');
      return;
    }
  } else if (nameByItself(target, parent) === name.value) {
    if (target.type === 'Identifier' && parent.type === 'ExpressionStatement') edits.replace(start, parent.end, '');
    else {
      edits.replace(start, target.start, '');
      edits.replace(target.end, call.end, '');
    }
    return;
  }
  edits.replace(start, call.callee.end, 'Object.defineProperty');
  edits.replace(name.start, name.start, '"name", { value: ');
  edits.replace(name.end, name.end, ' }');
}
