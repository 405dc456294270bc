import type * as Ast from 'acorn';
import type { MockerSyntax } from '../rules.ts';
import type { Copy } from './compiled.ts';
import { type Edits, splitLines } from './edits.ts';
import { HOISTED } from './generated-names.ts';
import { type MockerCall, MockerCalls, namesUsedBy } from './mocker-calls.ts';
import type { Linkage } from './module-syntax.ts';
import { childrenOf, declaredBy } from './syntax-tree.ts';

type Statement = Ast.Program['body'][number];

const OWN_SPECIFIERS = ['tmock', 'tmock/compat'];
/** No statement above can change what these give. */
const STEADY_GLOBAL = /^(undefined|Array|Buffer|Error|JSON|Map|Object|Promise|Proxy|Set|Symbol|__dirname|__filename)$/;
const COPIED = /\/\*<(\$tm_hoisted\d+)\*\/([\s\S]*?)\/\*\1>\*\//g;

/** A quick look that spares other files the search. */
export function mayHoist(code: string, mockers: readonly MockerSyntax[]): boolean {
  return mockers.some(
    ({ objects, hoistedMethods, importMethods = [] }) =>
      objects.some((name) => code.includes(name)) &&
      new RegExp(String.raw`\.\s*(${[...hoistedMethods, ...importMethods].join('|')})\s*\(`).test(code),
  );
}

export interface HoistingInput {
  readonly program: Ast.Program;
  readonly linkage: Linkage;
  readonly edits: Edits;
  readonly mockers: readonly MockerSyntax[];
}

export interface Hoisted {
  /** Runs the hoisted statements. A script has this in its code already. */
  readonly calls: string;
  /** The imports that they need. */
  readonly early: number[];
}

function isEsbuildHelper(statement: Statement): boolean {
  return (
    statement.type === 'VariableDeclaration' &&
    statement.kind === 'var' &&
    /^__[a-z]/.test(declaredBy(statement)[0] ?? '')
  );
}

/** What `require('…')` or `await import('…')`, or a property of either, names. */
function specifierOf(node: Ast.AnyNode | null | undefined): unknown {
  if (node?.type === 'MemberExpression') return specifierOf(node.object);
  if (node?.type === 'AwaitExpression') return specifierOf(node.argument);
  if (node?.type === 'ImportExpression') return (node.source as Ast.Literal).value;
  if (node?.type !== 'CallExpression' || (node.callee as Ast.Identifier).name !== 'require') return undefined;
  return (node.arguments[0] as Ast.Literal | undefined)?.value;
}

function awaits(node: Ast.AnyNode): boolean {
  return node.type === 'AwaitExpression' || (!('params' in node) && childrenOf(node).some(awaits));
}

/**
 * Makes `vi.mock`, `vi.hoisted` and `jest.mock` run first. No statement moves: each becomes a function declaration
 * where it stands, which JavaScript hoists, and is called from the top.
 */
class Hoister {
  readonly program: Ast.Program;
  readonly linkage: Linkage;
  readonly edits: Edits;
  readonly #frameworks: readonly unknown[];
  readonly #mockers: MockerCalls;
  readonly #copied: string[] = [];
  readonly #used = new Set<string>();
  #count = 0;

  constructor({ program, linkage, edits, mockers }: HoistingInput) {
    [this.program, this.linkage, this.edits] = [program, linkage, edits];
    this.#frameworks = [...OWN_SPECIFIERS, ...mockers.flatMap(({ specifiers }) => specifiers)];
    const ownNames = program.body.filter((one) => !this.#takesFramework(one)).flatMap(declaredBy);
    this.#mockers = new MockerCalls(mockers, linkage.imported, ownNames);
  }

  hoist(isScript: boolean): Hoisted | undefined {
    const { body } = this.program;
    this.#visit(this.program, undefined);
    const own = body.filter((statement) => this.#callIn(statement));
    if (own.length + this.#copied.length === 0) return undefined;

    const helpers = body.slice(
      0,
      body.findIndex((statement) => !isEsbuildHelper(statement) && !isDirective(statement)),
    );
    const chosen = new Set([...helpers.filter(isEsbuildHelper), ...own, ...this.#variablesFor(own)]);
    const hoisted = body.filter((statement) => chosen.has(statement));
    const calls = this.#wrapAll(
      hoisted,
      isScript ? body : undefined,
      this.#copied.map((name) => `${name}();`).join(''),
    );
    const suppliers = [...this.#used].map((name) => this.linkage.imported.get(name)?.[0]);
    const early = this.linkage.imports.flatMap(({ specifier }, index) =>
      this.#frameworks.includes(specifier) || suppliers.includes(index) ? index : [],
    );
    return { calls, early };
  }

  #takesFramework(statement: Statement): boolean {
    return (
      statement.type === 'VariableDeclaration' &&
      statement.declarations.every(({ init }) => this.#frameworks.includes(specifierOf(init)))
    );
  }

  #callIn(statement: Statement): MockerCall | undefined {
    const expressions =
      statement.type === 'VariableDeclaration'
        ? statement.declarations.map(({ init }) => init)
        : [statement.type === 'ExpressionStatement' ? statement.expression : undefined];
    const call = expressions.map((expression) => this.#mockers.hoistedCall(expression)).find(Boolean);
    if (!call || (statement.type === 'VariableDeclaration' && call.method !== call.mocker.valueMethod))
      return undefined;
    this.#used.add(call.object);
    return call;
  }

  /** Handles what lies below the top level. */
  #visit(node: Ast.AnyNode, parent: Ast.AnyNode | undefined): void {
    if (node.type === 'CallExpression') this.#mockers.unwrapImport(node, this.edits);
    if (node.type === 'BlockStatement') {
      const own = node.body.filter((statement) => this.#callIn(statement)?.mocker.hoistsTo === 'block');
      if (own.length > 0) this.#wrapAll(own, node.body, '');
    }
    const call = node.type === 'ExpressionStatement' && parent !== this.program ? this.#callIn(node) : undefined;
    if (call?.mocker.hoistsTo === 'file' && call.method !== call.mocker.valueMethod) {
      const { start, end } = (node as Ast.ExpressionStatement).expression;
      const name = this.#nextName();
      this.#copied.push(name);
      this.edits.replace(start, start, `false&&(/*<${name}*/`);
      this.edits.replace(end, end, `/*${name}>*/)`);
    }
    for (const child of childrenOf(node)) this.#visit(child, node);
  }

  /** `const { jest } = require(…)`, and those variables of the factories that need nothing but each other. */
  #variablesFor(own: Statement[]): Statement[] {
    const { body } = this.program;
    const declarations = new Map(body.flatMap((statement) => declaredBy(statement).map((name) => [name, statement])));
    const chosen = body.filter((statement) => this.#takesFramework(statement));
    const choose = (name: string, path: Statement[]): boolean => {
      const statement = declarations.get(name);
      if (!statement) return this.#used.has(name) || (STEADY_GLOBAL.test(name) && !this.linkage.imported.has(name));
      if (chosen.includes(statement) || path.includes(statement)) return true;
      if (statement.type !== 'VariableDeclaration' || awaits(statement)) return false;
      const isFree = namesUsedBy(statement, false).every((used) => choose(used, [...path, statement]));
      if (isFree) chosen.push(statement);
      return isFree;
    };
    for (const statement of own)
      if (this.#callIn(statement)?.mocker.hoistsConstants)
        for (const name of namesUsedBy(statement, true)) choose(name, []);
    return chosen;
  }

  /** Returns the calls, and also puts them at the start of `block`. */
  #wrapAll(statements: Statement[], block: Statement[] | undefined, more: string): string {
    const names = statements.map(() => this.#nextName());
    const calls = statements.map((one, index) => `${awaits(one) ? 'await ' : ''}${names[index]}();`).join('') + more;
    const first = block?.find((statement) => !isDirective(statement));
    if (first) this.edits.replace(first.start, first.start, `;${calls}`);
    for (const [index, statement] of statements.entries()) {
      const opening = `${awaits(statement) ? 'async ' : ''}function ${names[index]}(){`;
      const { start, end } = statement;
      if (statement.type === 'VariableDeclaration') {
        this.edits.replace(
          start,
          start + statement.kind.length,
          `var ${declaredBy(statement).join() || '__'};${opening}(`,
        );
        this.edits.replace((statement.declarations.at(-1) as Ast.Node).end, end, ')}');
      } else {
        this.edits.replace(start, start, opening);
        this.edits.replace(end, end, '}');
      }
    }
    return calls;
  }

  #nextName(): string {
    return `${HOISTED}${this.#count++}`;
  }
}

function isDirective(statement: Statement): boolean {
  return 'directive' in statement;
}

/** Call it before references are rewritten. */
export function hoistMocks(input: HoistingInput, isScript: boolean): Hoisted | undefined {
  return new Hoister(input).hoist(isScript);
}

/** A nested `vi.mock` cannot be reached from the top, so a copy of it goes below the file's last line. */
export function appendCopies(edited: string): { code: string; copies: Copy[] } {
  const copies: Copy[] = [];
  let code = edited;
  for (const { 1: name, 2: text, index } of edited.matchAll(COPIED)) {
    const above = splitLines(edited.slice(0, index + `/*<${name}*/`.length));
    code += `\nfunction ${name}(){\n`;
    copies.push([splitLines(code).length, above.length]);
    code += `${' '.repeat((above.at(-1) as string).length)}${text}}`;
  }
  return { code, copies };
}
