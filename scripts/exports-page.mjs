// Writes docs/exports.md from the doc comments in the source, which Biome's layout makes easy to read.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const at = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
export const PAGE = at('docs/exports.md');

const DOC = String.raw`(?:/\*\*((?:[^*]|\*(?!/))*)\*/\n *)?`;
const DECLARATION = new RegExp(
  String.raw`^${DOC}export (?:declare |async |abstract )*(function|const|class|interface|type) ([\w$]+)`,
  'gm',
);
const REEXPORT = /^export (type )?(?:\*|\{([^}]*)\}) from '([^']+)';/gm;

/** Each entry module, under its heading, with the page that explains it. */
const PARTS = [
  ['Tests', 'src/suite/index.ts', 'writing-tests.md'],
  ['Assertions', 'src/assert/index.ts', 'assertions.md'],
  ['Matchers', 'src/matchers/index.ts', 'matchers.md'],
  ['Mocks', 'src/mock/index.ts', 'mocks.md'],
  ['Time', 'src/time/index.ts', 'time.md'],
  ['Fixtures', 'src/fixtures/index.ts', 'fixtures.md'],
  ['Death tests', 'src/death/index.ts', 'death-tests.md'],
  ['Configuration', 'src/config.ts', 'cli.md'],
  ['Events', 'src/events.ts', 'reports.md', 'types only'],
  ["`'tmock/compat'`", 'src/dialects/index.ts', 'compat.md'],
];

const firstSentence = (doc = '') =>
  doc
    .replace(/\s*\n\s*\*?/g, ' ')
    .replace(/ +/g, ' ')
    .trim()
    .replace(/(?<=[^.]\.) [A-Z`].*/, '');

/** The exports of a module by name: whether each is a value, where it is declared, and what its comment starts with. */
export function exportsOf(path, typesOnly = false) {
  const text = readFileSync(path, 'utf8');
  const found = new Map();
  for (const [, doc, kind, name] of text.matchAll(DECLARATION)) {
    const isValue = kind !== 'type' && kind !== 'interface';
    if (!found.has(name) || (isValue && !found.get(name).isValue))
      found.set(name, { isValue, path, summary: firstSentence(doc) });
  }
  for (const [, type, list, specifier] of text.matchAll(REEXPORT)) {
    const inner = specifier.startsWith('.') ? exportsOf(resolve(dirname(path), specifier)) : undefined;
    for (const item of list?.split(',').filter((one) => one.trim()) ?? inner.keys()) {
      const [, marked, own, alias] = /^\s*(type )?([\w$]+)(?: as ([\w$]+))?/.exec(item);
      const entry = inner?.get(own) ?? { isValue: true, path, summary: inner ? '' : `From \`${specifier}\`.` };
      const summary = alias ? `The same as \`${own}\`.` : entry.summary;
      found.set(alias ?? own, { ...entry, summary, isValue: entry.isValue && !type && !marked });
    }
  }
  return new Map([...found].filter(([, { isValue }]) => !typesOnly || !isValue));
}

export const parts = () =>
  PARTS.map(([title, entry, page, typesOnly]) => ({ title, page, exports: exportsOf(at(entry), Boolean(typesOnly)) }));

/** The text that the page must have. */
export function exportsPage() {
  const sections = parts().map(({ title, page, exports }) => {
    const sorted = [...exports].sort(([a], [b]) => a.localeCompare(b, 'en'));
    const rows = sorted.flatMap(([name, { isValue, summary }]) =>
      isValue ? `| \`${name}\` | ${summary.replaceAll('|', '\\|')} |\n` : [],
    );
    const types = sorted.flatMap(([name, { isValue }]) => (isValue ? [] : `\`${name}\``));
    const table = rows.length > 0 ? `\n| Name | Meaning |\n|---|---|\n${rows.join('')}` : '';
    return `\n## [${title}](${page})\n${table}${types.length > 0 ? `\nTypes: ${types.join(', ')}.\n` : ''}`;
  });
  return `# Every export\n\nAll come from \`'tmock'\`, but for the last section. \`npm run docs\` makes this page from the source.\n${sections.join('')}`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE, exportsPage());
