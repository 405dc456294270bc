import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { Project } from '../support/project.ts';
import { figuresOf } from './shop.ts';

const LONG = { timeout: 60_000 };
const CONFIG = { 'tmock.config.json': '{ "coverage": { "enabled": true, "reporter": "json-summary" } }' };
const SIGN = 'export function f(a) {\n  if (a > 0) {\n    return 1;\n  } else {\n    return -1;\n  }\n}\n';

/** Each source, and its statements, branches and functions once `f(1)` has run. */
const SOURCES = {
  syntax: ['// Words.\nexport const f = (a) => a?.b ?? (a ? 1 : 2);\nexport function g(b = 1) {}', '2/2 3/5 1/2'],
  missingElse: ['export function f(a) {\n  if (a) a++;\n  return a;\n}', '3/3 1/2 1/1'],
  loader: [
    `import { sep } from 'node:path'
     export * from 'node:os'
     export { sep }
     export function f() { const f = () => ({ sep }); class Inner {}; import.meta.url; return f(Inner) }
     export default { sep }`,
    '4/4 0/0 2/2',
  ],
  mocks: [
    "import { mockModule } from 'tmock';\nmockModule('node:dns', () => ({}));\nexport const f = () => 1;",
    '3/4 0/0 1/2',
  ],
  next: [`/* istanbul ignore next */\nexport function g() { return 1; }\n${SIGN}`, '2/3 1/2 1/1'],
  nextConstant: ['// v8 ignore next -- why\nexport const g = () => 1;\nexport const f = () => 2;', '2/2 0/0 1/1'],
  ifHint: [SIGN.replace('if', '/* istanbul ignore if */ if'), '1/2 0/0 1/1'],
  elseHint: [SIGN.replace('if', '/* istanbul ignore else */ if'), '2/2 1/1 1/1'],
  ownLine: [SIGN.replace('-1;', '-1; /* c8 ignore next */').concat('export const g = () => 1;'), '3/4 1/2 1/2'],
  range: [`${SIGN}/* c8 ignore start */\nexport const g = () => 1;\n/* c8 ignore stop */\nf(1);`, '3/4 1/2 1/1'],
  lines: [`/* c8 ignore next 2 */\nexport const g = () => 1;\nexport const h = () => 1;\n${SIGN}`, '2/3 1/2 1/1'],
  operand: ['export const f = (a) => a || /* istanbul ignore next */ 2;', '2/2 1/1 1/1'],
  arm: ['export const f = (a) => (a ? 1 : /* istanbul ignore next */ 2);', '2/2 1/1 1/1'],
  inText: ["export const f = () => '/* istanbul ignore file */ /* c8 ignore start */';", '2/2 0/0 1/1'],
  file: [`/* istanbul ignore file */\n${SIGN}`, undefined],
};

describe('Statements, branches and functions', () => {
  test('come from the syntax and follow the hints, in JavaScript and TypeScript alike', LONG, async () => {
    const entries = Object.entries(SOURCES).flatMap(([name, [source, figures]]) =>
      ['js', 'ts'].map((extension) => ({ file: `${name}.${extension}`, source, figures })),
    );
    entries.push({
      file: 'types.ts',
      source: '/* istanbul ignore next */\ninterface A { a: 1 }\nexport const f = (a: A): A => a;',
      figures: '2/2 0/0 1/1',
    });
    const project = new Project({
      ...CONFIG,
      ...Object.fromEntries(entries.map(({ file, source }) => [file, source])),
      'unloaded.ts': SIGN,
      'a.test.js': `import { test } from 'tmock';
        test('t', async () => { ${entries.map(({ file }) => `(await import('./${file}')).f(1);`).join('')} });`,
    });
    const { code, stdout } = await project.tmock(['--timeout=50000']);
    assert.equal(code, 0, stdout);
    assert.deepEqual(figuresOf(project), {
      ...Object.fromEntries(entries.flatMap(({ file, figures }) => (figures ? [[file, figures]] : []))),
      'unloaded.ts': '0/3 0/2 0/1',
    });
  });

  test('add up over the processes that a test starts', LONG, async () => {
    const program = `${SIGN.replace('else', 'else if (a < 0)')}const unused = () => 0;\nif (process.argv[2] === 'go') f(-1);\n`;
    const project = new Project({
      ...CONFIG,
      'both.js': program,
      'typed.ts': program.replace('(a)', '(a: number)'),
      'marked.cjs': `\ufeff${program.replace('export ', '')}`,
      'a.test.js': `import { execFileSync, fork } from 'node:child_process';
        import { once } from 'node:events';
        import { test } from 'tmock';
        import { f } from './both.js';
        test('t', async () => {
          f(1);
          for (const file of ['both.js', 'marked.cjs']) execFileSync(process.execPath, [file, 'go'], { env: {} });
          await once(fork('typed.ts', ['go']), 'exit');
        });`,
    });
    const { code, stdout } = await project.tmock(['--timeout=50000']);
    assert.equal(code, 0, stdout);
    const inChild = '6/8 3/6 1/2';
    assert.deepEqual(figuresOf(project), {
      'both.js': '7/8 5/6 1/2',
      'marked.cjs': inChild,
      'typed.ts': inChild,
    });
  });
});
