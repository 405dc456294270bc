import type * as Ast from 'acorn';
import type { Edits } from './edits.ts';

type Style = 'vitest' | 'jest';

export interface MockerCall {
  readonly style: Style;
  /** The name that the file has for `vi` or `jest`. */
  readonly object: string;
  readonly method: string;
}

const HOISTED: Record<Style, string[]> = {
  vitest: ['mock', 'unmock', 'hoisted'],
  jest: ['mock', 'unmock', 'deepUnmock', 'enableAutomock', 'disableAutomock'],
};
const TAKES_IMPORT = ['mock', 'unmock', 'doMock', 'doUnmock'];

export function childrenOf(node: Ast.AnyNode): Ast.AnyNode[] {
  return Object.values(node)
    .flat()
    .filter((child) => typeof child?.type === 'string');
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

/** Recognises calls on `vi` and `jest`, under whatever name they were imported. */
export class MockerCalls {
  readonly #bindings: ReadonlyMap<string, string>;
  readonly #ownNames: readonly string[];

  /** `ownNames` are the file's variables, which hold something else whatever they are called. */
  constructor(bindings: ReadonlyMap<string, string>, ownNames: readonly string[]) {
    this.#ownNames = ownNames;
    this.#bindings = bindings;
  }

  hoistedCall(expression: Ast.AnyNode | null | undefined): MockerCall | undefined {
    const call = this.#read(awaited(expression));
    return call && HOISTED[call.style].includes(call.method) ? call : undefined;
  }

  /** `vi.mock(import('./x'))` names a module, and must not load it. */
  unwrapImport(node: Ast.CallExpression, edits: Edits): void {
    const [argument] = node.arguments;
    const imported = awaited(argument);
    if (!argument || imported?.type !== 'ImportExpression') return;
    if (!TAKES_IMPORT.includes(this.#read(node)?.method ?? '')) return;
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
      return chained?.style === 'jest' ? { ...chained, method } : undefined;
    }
    if (this.#ownNames.includes(object.name)) return undefined;
    const name = this.#bindings.get(object.name)?.split('.').at(-1) ?? object.name;
    if (name === 'jest') return { style: 'jest', object: object.name, method };
    return name === 'vi' || name === 'vitest' ? { style: 'vitest', object: object.name, method } : undefined;
  }
}
