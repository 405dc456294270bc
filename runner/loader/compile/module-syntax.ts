import type * as Ast from 'acorn';
import type { ImportRequest } from './compiled.ts';
import type { Edits } from './edits.ts';

type Statement = Ast.Program['body'][number];

/** What a file's `import` and `export` statements said, once they have been taken out of it. */
export interface Linkage {
  readonly imports: ImportRequest[];
  /** The expression that now stands for each imported name. */
  readonly bindings: Map<string, string>;
  /** The expression behind each export. */
  readonly exports: Map<string, string>;
  hasImports: boolean;
  hasExports: boolean;
}

const DEFAULT_BINDING = '__default';

function nameOf(node: Ast.Identifier | Ast.Literal): string {
  return node.type === 'Identifier' ? node.name : String(node.value);
}

export function namesIn(pattern: Ast.Pattern | null): string[] {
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

/** Removes the module statements of `program` and reports what they said. */
export function extractLinkage(program: Ast.Program, edits: Edits): Linkage {
  const linkage: Linkage = {
    imports: [],
    bindings: new Map(),
    exports: new Map(),
    hasImports: false,
    hasExports: false,
  };
  const { imports, bindings, exports } = linkage;
  const localExports: [exported: string, local: string][] = [];

  /** Gives the expression for an export of the statement's module, or with no name for its namespace. */
  const request = (statement: Statement, source: Ast.Literal, star?: true): ((name?: string) => string) => {
    const { line, column } = edits.pointAt(statement.start);
    const entry: ImportRequest = { specifier: String(source.value), names: [], star, line, column };
    const namespace = `__imports[${imports.push(entry) - 1}]`;
    edits.replace(statement.start, statement.end, '');
    return (name) => {
      if (name === undefined) entry.whole = true;
      else entry.names.push(name);
      if (name === undefined) return namespace;
      return /^[A-Za-z_$][\w$]*$/.test(name) ? `${namespace}.${name}` : `${namespace}[${JSON.stringify(name)}]`;
    };
  };

  const exportNamed = (statement: Ast.ExportNamedDeclaration): void => {
    const { declaration, source, specifiers } = statement;
    if (source) {
      const access = request(statement, source);
      for (const { exported, local } of specifiers) exports.set(nameOf(exported), access(nameOf(local)));
      return;
    }
    edits.replace(statement.start, declaration?.start ?? statement.end, '');
    for (const { exported, local } of specifiers) localExports.push([nameOf(exported), nameOf(local)]);
    const targets = declaration?.type === 'VariableDeclaration' ? declaration.declarations : [declaration];
    for (const target of targets) for (const name of namesIn(target?.id ?? null)) exports.set(name, name);
  };

  const exportDefault = (statement: Ast.ExportDefaultDeclaration): void => {
    const { declaration } = statement;
    const keywordsEnd = edits.code.indexOf('default', statement.start) + 'default'.length;
    const isDeclaration = declaration.type === 'FunctionDeclaration' || declaration.type === 'ClassDeclaration';
    // esbuild, told to keep names, gives every default declaration one.
    const name = isDeclaration ? declaration.id?.name : undefined;
    edits.replace(statement.start, keywordsEnd, name ? '' : `const ${DEFAULT_BINDING} =`);
    if (isDeclaration && !name) edits.replace(statement.end, statement.end, ';');
    exports.set('default', name ?? DEFAULT_BINDING);
  };

  for (const statement of program.body) {
    linkage.hasExports ||= statement.type.startsWith('Export');
    if (statement.type === 'ImportDeclaration') {
      linkage.hasImports = true;
      const access = request(statement, statement.source);
      for (const specifier of statement.specifiers) {
        const named = specifier.type === 'ImportSpecifier' ? nameOf(specifier.imported) : 'default';
        bindings.set(specifier.local.name, access(specifier.type === 'ImportNamespaceSpecifier' ? undefined : named));
      }
    } else if (statement.type === 'ExportAllDeclaration') {
      if (statement.exported) exports.set(nameOf(statement.exported), request(statement, statement.source)());
      else request(statement, statement.source, true);
    } else if (statement.type === 'ExportNamedDeclaration') exportNamed(statement);
    else if (statement.type === 'ExportDefaultDeclaration') exportDefault(statement);
  }
  for (const [exported, local] of localExports) exports.set(exported, bindings.get(local) ?? local);
  return linkage;
}
