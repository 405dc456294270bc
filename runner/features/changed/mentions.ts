// What a file's text names. This reads text and not a tree, because it must miss nothing in a file of any kind, such as
// a component or one that does not parse, and must not wait for a compiler. A false find only runs one more file.

export interface Mentions {
  /** What it imports or requires. One that names no module is a reason for doubt. */
  readonly specifiers: ReadonlySet<string>;
  /** What it mocks or looks for, which need not exist. */
  readonly optional: ReadonlySet<string>;
  /** Other text that looks like the path of a file. */
  readonly paths: readonly string[];
  /** Why it may use a file that it does not name. */
  readonly doubt: string | undefined;
}

const BLOCK_COMMENT = String.raw`/\*[^*]*\*+(?:[^/*][^*]*\*+)*/`;
const WHOLE_LINE_COMMENT = new RegExp(String.raw`^[ \t]*(?://.*|${BLOCK_COMMENT})`, 'gm');
const TYPE_IMPORT = /^[ \t]*(?:import|export)\s+type\s+(?:\{[^}'"]*\}|\*(?:\s+as\s+\w+)?|\w+)\s+from\s*(['"]).*?\1/gm;
const GAP = String.raw`(?:\s|${BLOCK_COMMENT}|//.*[\r\n])*`;
const STRING = String.raw`(?:'([^'\n]*)'|"([^"\n]*)"|\`([^\`$\n]*)\`)`;
const KEYWORD = new RegExp(String.raw`\b(?:from|import)(?=${GAP}${STRING})`, 'g');
/** What stands before such a keyword in a statement, and not in a test's name. */
const STATEMENT_START = /(?<=[}*;>]\s*|^\s*(?=import)|\b(?:import|as|type)\s+[\w$]+\s+)/my;
const LOADERS = '(?:import|require)(?:Actual|Mock)?|createMockFromModule';
/** The last group is set if the argument is computed. */
const CALL = new RegExp(
  String.raw`(?<![\w$])(?:${LOADERS})(?:<[^\n]*?>)?\s*\(${GAP}(?:${STRING}${GAP}[,)]|([^\s)]))`,
  'g',
);
const MOCK = new RegExp(String.raw`\.(?:mock|doMock|resolve|unstable_mockModule)\s*\(${GAP}${STRING}`, 'g');
const PATH = /(?:['"`]|\burl\()((?:\.\.?\/|[\w@~#-]+\/)[^'"`()\n]*|[\w-][\w.-]*\.[A-Za-z]\w*)(?=['"`)])/g;
const ENVIRONMENT = /@\w+-environment\s+(\S+)/;

const SEARCHES = /\bimport\.meta\.glob|\brequire\.context\b|(?<!\brequire\s*=\s*)\bcreateRequire\s*\(/;
const FILE_MODULE = /(?:^|[:-])fs\b|glob/;
const READS = /\b(?:read\w*|createReadStream|open|opendir|glob\w*|l?stat|exists|access|cp|copy\w*)(?:Sync)?\b/;
const PROGRAM_MODULE = /child_process|worker_threads|cluster|exec|spawn|shell|^zx$/;

function stringIn(match: RegExpMatchArray): string | undefined {
  return match[1] ?? match[2] ?? match[3];
}

function doubtOf(code: string, specifiers: ReadonlySet<string>): string | undefined {
  const named = [...specifiers].filter((name) => !name.startsWith('.'));
  if (SEARCHES.test(code)) return 'looks for modules as it runs';
  if (named.some((name) => PROGRAM_MODULE.test(name))) return 'starts other programs';
  return named.some((name) => FILE_MODULE.test(name)) && READS.test(code) ? 'reads files' : undefined;
}

/** With `keepsTypes`, an import of types counts, as it does where a type error fails a test. */
export function mentionsIn(text: string, keepsTypes: boolean): Mentions {
  const bare = text.replace(WHOLE_LINE_COMMENT, '');
  const code = keepsTypes ? bare : bare.replace(TYPE_IMPORT, '');
  const calls = [...code.matchAll(CALL)];
  const keywords = [...code.matchAll(KEYWORD)];
  const statements = keywords.filter(({ index }) => Object.assign(STATEMENT_START, { lastIndex: index }).test(code));
  const specifiers = new Set([...statements, ...calls].flatMap((match) => stringIn(match) || []));
  const named = [...[...keywords, ...code.matchAll(MOCK)].map(stringIn), ENVIRONMENT.exec(text)?.[1]];
  const optional = new Set(named.flatMap((name) => (name && !specifiers.has(name) ? name : [])));
  const paths = [...new Set([...code.matchAll(PATH)].map(([, path]) => path as string))];
  const isComputed = calls.some((match) => match[4] !== undefined);
  const doubt = isComputed ? 'computes what it imports' : doubtOf(code, specifiers);
  return { specifiers, optional, paths: paths.filter((path) => !specifiers.has(path)), doubt };
}
