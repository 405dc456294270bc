import assert from 'node:assert/strict';
import { transformSync } from 'esbuild';
import { describe, test } from 'tmock';
import { assertGolden } from '../support/golden.ts';
import { Project } from '../support/project.ts';
import { figuresOf } from './shop.ts';

const LONG = { timeout: 60_000 };
const HALF = 'exports.used = () => 1;\nexports.unused = () => 2;\n';
const WHOLE = 'exports.used = () => 1;\n';
const using = (...files: string[]) =>
  `require('tmock').test('t', () => { ${files.map((file) => `require('./${file}').used();`).join('')} });`;

describe('Coverage under Jest', () => {
  test('is switched on by the script, and has its files, thresholds and default values', LONG, async () => {
    const jest = {
      collectCoverageFrom: ['**/*.{js,ts}', '!lib/**', 'lib/kept.js'],
      coveragePathIgnorePatterns: ['<rootDir>/generated/'],
      setupFiles: ['./setup.js'],
      coverageReporters: ['json-summary'],
      coverageThreshold: {
        global: { functions: 100 },
        './each/*.js': { functions: 60 },
        './total/': { functions: 60 },
        './gone/': { lines: 1 },
      },
    };
    const defaults = `exports.f = (a = 1, { b = (2, 3), c = () => {} } = {}, d = function () {}) => [b, c.name];`;
    const files = { 'each/half.js': HALF, 'each/whole.js': WHOLE, 'total/half.js': HALF, 'total/whole.js': WHOLE };
    const project = new Project({
      'package.json': JSON.stringify({ scripts: { test: 'jest --coverage a.test' }, jest }),
      ...files,
      ...{ 'lib/kept.js': WHOLE, 'lib/out.js': HALF, 'generated/a.js': HALF, '__mocks__/a.js': HALF, 'setup.js': HALF },
      ...{ 'defaults.js': defaults, 'typed.ts': defaults, 'other.test.js': HALF },
      'hinted.js': 'exports.f = (a) => {\n  /* istanbul ignore if */\n  if (a) return 1;\n};\nexports.f(1);\n',
      'a.test.js': `${using(...Object.keys(files), 'generated/a.js')}
        require('./hinted.js');
        test('defaults', () => {
          for (const file of ['./defaults.js', './typed.ts']) expect(require(file).f(0, {}, 0)).toEqual([3, 'c']);
          expect('exports.f = ' + require('./defaults.js').f + ';').toBe(${JSON.stringify(defaults)});
        });`,
    });
    const { code, stdout, messages } = await project.run();
    assert.equal(code, 1);
    assert.match(stdout, /\n2 passed, 1 failed\n$/);
    assertGolden('coverage-jest.txt', messages['tmock.Coverage']);
    assert.deepEqual(figuresOf(project), {
      ...{ 'each/half.js': '3/4 0/0 1/2', 'each/whole.js': '2/2 0/0 1/1' },
      ...{ 'total/half.js': '3/4 0/0 1/2', 'total/whole.js': '2/2 0/0 1/1' },
      'hinted.js': '3/3 0/1 1/1',
      ...{ 'lib/kept.js': '0/2 0/0 0/1', 'defaults.js': '2/2 2/5 1/3', 'typed.ts': '2/2 2/5 1/3' },
    });
  });

  test("counts the source's items, whatever a transformer or a hook makes of them", LONG, async () => {
    const source = `export class Box {\n  open = () => 1;\n}\nexport const f = (a) => (a?.b ? 1 : new Box());\n`;
    const lower = (text: string, sourcemap: true | 'inline') => {
      const { code, map } = transformSync(text, { format: 'cjs', target: 'es2015', sourcemap });
      return { code, map };
    };
    const jest = { transform: { 'lowered\\.js$': './lower.js' }, coverageReporters: ['json-summary'] };
    const project = new Project({
      'package.json': JSON.stringify({ jest: { ...jest, collectCoverageFrom: ['src/*'] } }),
      'lower.js': `exports.canInstrument = true; exports.process = () => (${JSON.stringify(lower(source, true))});`,
      ...{ 'src/lowered.js': source, 'src/plain.js': source, 'src/never-lowered.js': source },
      'a.test.js': "test('t', () => { for (const name of ['lowered', 'plain']) require('./src/' + name).f({}); });",
    });
    assert.equal((await project.tmock(['--coverage'])).code, 0);
    const figures = '3/4 1/2 1/2';
    const expected = { 'src/lowered.js': figures, 'src/plain.js': figures, 'src/never-lowered.js': '0/4 0/2 0/2' };
    assert.deepEqual(figuresOf(project), expected);

    const other = source.replace('() => 1', '[() => 1]');
    const hooked = new Project({
      'tmock.config.json': '{ "coverage": { "reporter": "json-summary" } }',
      'hooked.js': other,
      'a.test.cjs': `require('module')._extensions['.js'] = (module, path) => module._compile(${JSON.stringify(lower(other, 'inline').code)}, path);
        require('tmock').test('t', () => void require('./hooked.js').f({}));`,
    });
    assert.equal((await hooked.tmock(['--coverage'])).code, 0);
    assert.deepEqual(figuresOf(hooked), { 'hooked.js': figures });
  });
});

describe('Coverage under Vitest', () => {
  const suite = (version: string, coverage: object, script = 'vitest run') => ({
    'package.json': JSON.stringify({ scripts: { test: script }, devDependencies: { vitest: version } }),
    'vitest.config.js': `module.exports = ${JSON.stringify({ test: { pool: 'threads', coverage } })};`,
    ...{ 'src/half.js': HALF, 'src/whole.js': WHOLE, 'src/unloaded.js': HALF, 'test/helper.js': WHOLE },
    'a.test.js': using('src/half.js', 'src/whole.js', 'test/helper.js'),
  });
  const reporter = 'json-summary';

  test("has each version's files, and the script's flags", LONG, async () => {
    const thresholds = { 'src/*.js': { functions: 60 }, 'gone/**': { 100: true } };
    const script = 'vitest run --coverage --coverage.thresholds.functions 70';
    const project = new Project(suite('^4.1.0', { reporter, thresholds }, script));
    assert.equal((await project.tmock([])).code, 0);
    assert.deepEqual(Object.keys(figuresOf(project)), ['src/half.js', 'src/whole.js', 'test/helper.js']);

    project.write(suite('^3.2.0', { reporter }, script));
    assert.match((await project.run()).messages['tmock.Coverage'], /All files, functions: 40% \(2 of 5\), below 70%/);
    assert.deepEqual(Object.keys(figuresOf(project)), ['src/half.js', 'src/unloaded.js', 'src/whole.js']);
  });

  test('stops for a wrong threshold only if it measures', LONG, async () => {
    const project = new Project(suite('^4.1.0', { thresholds: { lines: 'high' } }));
    assert.equal((await project.tmock([])).code, 0);
    const { code, stderr } = await project.tmock(['--coverage']);
    assert.equal(code, 2);
    assert.match(stderr, /"test\.coverage\.thresholds\.lines" in vitest\.config\.js must be a percentage/);
  });
});
