import type * as Ast from 'acorn';
import type { MockerSyntax } from '../rules.ts';
import type { Edits } from './edits.ts';
import type { Linkage } from './module-syntax.ts';
import { childrenOf } from './syntax-tree.ts';

export interface MockerCall {
  readonly mocker: MockerSyntax;
  /** The name that the file has for the mocker's object. */
  readonly object: string;
  readonly method: string;
}

/** The identifiers in `node`, less the names of properties. */
export function namesUsedBy(node: Ast.AnyNode, inFunctions: boolean): string[] {
  if (node.type === 'Identifier') return [node.name];
  if ('params' in node && !inFunctions) return [];
  const { computed, key, property } = node as { computed?: boolean; key?: unknown; property?: unknown };
  const children = node.type === 'Property' && node.shorthand ? [node.value] : childrenOf(node);
  return children
    .filter((child) => computed || children.length === 1 || (child !== key && child !== property))
    .flatMap((child) => namesUsedBy(child, inFunctions));
}

function awaited(node: Ast.AnyNode | null | undefined): Ast.AnyNode | null | undefined {
  return node?.type === 'AwaitExpression' ? node.argument : node;
}

/** Recognises calls such as `vi.mock`, under whatever name the object was imported. */
export class MockerCalls {
  readonly #mockers: readonly MockerSyntax[];
  readonly #imported: Linkage['imported'];
  readonly #ownNames: readonly string[];

  /** `ownNames` are the file's variables, which hold something else whatever they are called. */
  constructor(mockers: readonly MockerSyntax[], imported: Linkage['imported'], ownNames: readonly string[]) {
    this.#mockers = mockers;
    this.#imported = imported;
    this.#ownNames = ownNames;
  }

  hoistedCall(expression: Ast.AnyNode | null | undefined): MockerCall | undefined {
    const call = this.#read(awaited(expression));
    return call?.mocker.hoistedMethods.includes(call.method) ? call : undefined;
  }

  /** `vi.mock(import('./x'))` names a module, and must not load it. */
  unwrapImport(node: Ast.CallExpression, edits: Edits): void {
    const [argument] = node.arguments;
    const imported = awaited(argument);
    if (!argument || imported?.type !== 'ImportExpression') return;
    const call = this.#read(node);
    if (!call?.mocker.importMethods?.includes(call.method)) return;
    edits.replace(argument.start, imported.source.start, '');
    edits.replace(imported.source.end, argument.end, '');
    node.arguments[0] = imported.source;
  }

  #read(node: Ast.AnyNode | null | undefined): MockerCall | undefined {
    if (node?.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
    const { object, property } = node.callee;
    const method = (property as Ast.Identifier).name;
    if (object.type !== 'Identifier') {
      const chained = this.hoistedCall(object);
      return chained?.mocker.chains ? { ...chained, method } : undefined;
    }
    if (this.#ownNames.includes(object.name)) return undefined;
    const name = this.#imported.get(object.name)?.[1] ?? object.name;
    const mocker = this.#mockers.find(({ objects }) => objects.includes(name));
    return mocker && { mocker, object: object.name, method };
  }
}
