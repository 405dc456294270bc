import type * as Ast from 'acorn';
import type { ImportRequest, Reexport } from './compiled.ts';
import type { Edits } from './edits.ts';
import { DEFAULT_EXPORT, IMPORTS } from './generated-names.ts';
import { declaredBy } from './syntax-tree.ts';

type Statement = Ast.Program['body'][number];

/** What a file's `import` and `export` statements said, once they have been taken out of it. */
export interface Linkage {
  readonly imports: ImportRequest[];
  /** Where each imported name comes from. */
  readonly imported: Map<string, Reexport>;
  /** The variable, or the other module's export, behind each export. */
  readonly exports: Map<string, string | Reexport>;
  hasImports: boolean;
  hasExports: boolean;
  /** The default export is a function declaration that the loader had to name. */
  hasUnnamedFunction: boolean;
}

const GAP = String.raw`\s|/\*[\s\S]*?\*/|//.*`;
const EXPORT_DEFAULT = new RegExp(`export(?:${GAP})*default`, 'y');
const FUNCTION_KEYWORDS = new RegExp(String.raw`(?:async|function|\*|${GAP})*`, 'y');

function nameOf(node: Ast.Identifier | Ast.Literal): string {
  return node.type === 'Identifier' ? node.name : String(node.value);
}

/** The expression that reads another module's export, or its whole namespace. */
export function expressionFor([index, name]: Reexport): string {
  const namespace = `${IMPORTS}[${index}]`;
  if (name === null) return namespace;
  return /^[A-Za-z_$][\w$]*$/.test(name) ? `${namespace}.${name}` : `${namespace}[${JSON.stringify(name)}]`;
}

function endOfMatch(pattern: RegExp, code: string, start: number): number {
  pattern.lastIndex = start;
  return start + (pattern.exec(code)?.[0].length ?? 0);
}

/** Returns the variable that holds the default export. */
function extractDefault(statement: Ast.ExportDefaultDeclaration, linkage: Linkage, edits: Edits): string {
  const { declaration, start, end } = statement;
  const keywordsEnd = endOfMatch(EXPORT_DEFAULT, edits.code, start);
  const [name] = declaredBy(declaration);
  if (name !== undefined || declaration.type === 'FunctionDeclaration') {
    edits.replace(start, keywordsEnd, '');
    if (name !== undefined) return name;
    const nameStart = endOfMatch(FUNCTION_KEYWORDS, edits.code, declaration.start);
    edits.replace(nameStart, nameStart, ` ${DEFAULT_EXPORT}`);
    linkage.hasUnnamedFunction = true;
    return DEFAULT_EXPORT;
  }
  // As the value of this property, a function or class without a name gets the right one.
  edits.replace(start, keywordsEnd, `const ${DEFAULT_EXPORT}={default:`);
  edits.replace(edits.code[end - 1] === ';' ? end - 1 : end, end, '}.default;');
  return DEFAULT_EXPORT;
}

/** Whether the program has no code of its own, and imports nothing only for its effects. */
export function isBarrel({ body }: Ast.Program): boolean {
  return body.every(
    (statement) =>
      statement.type === 'ExportAllDeclaration' ||
      (statement.type === 'ExportNamedDeclaration' && !statement.declaration) ||
      (statement.type === 'ImportDeclaration' && statement.specifiers.length > 0),
  );
}

/** Removes the module statements of `program` and reports what they said. */
export function extractLinkage(program: Ast.Program, edits: Edits): Linkage {
  const linkage: Linkage = {
    imports: [],
    imported: new Map(),
    exports: new Map(),
    hasImports: false,
    hasExports: false,
    hasUnnamedFunction: false,
  };
  const { imports, imported, exports } = linkage;

  /** The result notes a use of one of the module's exports or, with null, of its namespace. */
  const request = (statement: Statement, source: Ast.Literal, star?: true): ((name: string | null) => Reexport) => {
    const { line, column } = edits.pointAt(statement.start);
    const entry: ImportRequest = { specifier: String(source.value), names: [], star, line, column };
    const index = imports.push(entry) - 1;
    edits.replace(statement.start, statement.end, ';');
    return (name) => {
      if (name === null) entry.whole = true;
      else entry.names.push(name);
      return [index, name];
    };
  };

  const exportNamed = (statement: Ast.ExportNamedDeclaration): void => {
    const { declaration, source, specifiers } = statement;
    if (source) {
      const use = request(statement, source);
      for (const { exported, local } of specifiers) exports.set(nameOf(exported), use(nameOf(local)));
      return;
    }
    edits.replace(statement.start, declaration?.start ?? statement.end, declaration ? '' : ';');
    for (const { exported, local } of specifiers) exports.set(nameOf(exported), nameOf(local));
    for (const name of declaredBy(declaration)) exports.set(name, name);
  };

  for (const statement of program.body) {
    linkage.hasExports ||= statement.type.startsWith('Export');
    if (statement.type === 'ImportDeclaration') {
      linkage.hasImports = true;
      const use = request(statement, statement.source);
      for (const specifier of statement.specifiers) {
        const named = specifier.type === 'ImportSpecifier' ? nameOf(specifier.imported) : 'default';
        imported.set(specifier.local.name, use(specifier.type === 'ImportNamespaceSpecifier' ? null : named));
      }
    } else if (statement.type === 'ExportAllDeclaration') {
      if (statement.exported) exports.set(nameOf(statement.exported), request(statement, statement.source)(null));
      else request(statement, statement.source, true);
    } else if (statement.type === 'ExportNamedDeclaration') exportNamed(statement);
    else if (statement.type === 'ExportDefaultDeclaration')
      exports.set('default', extractDefault(statement, linkage, edits));
  }
  // An import may stand below the statement that passes it on.
  for (const [name, local] of exports) if (typeof local === 'string') exports.set(name, imported.get(local) ?? local);
  return linkage;
}
