import assert from 'node:assert/strict';
import { existsSync, rmSync } from 'node:fs';
import { describe, test } from 'tmock';
import { assertGolden } from '../support/golden.ts';
import { BLOCK, Project } from '../support/project.ts';

const jestWith = (transform) => JSON.stringify({ jest: { transform } });

describe('TransformService', () => {
  test('StartsOnlyForWhatHasChanged', async () => {
    const project = new Project({
      'package.json': jestWith({ '\\.note$': ['<rootDir>/notes.js', { mark: '!' }] }),
      'notes.js': `const fs = require('node:fs');
        const greeting = fs.readFileSync('greeting.txt', 'utf8');
        exports.createTransformer = ({ mark }) => ({ process(text, path) {
          fs.appendFileSync('calls', require('node:path').basename(path) + ' ');
          const time = fs.readFileSync(path, 'utf8') === 'now' ? Date.now() : '';
          return { code: 'module.exports = ' + JSON.stringify(require('./join.js')(greeting, text, process.env.TONE, mark) + time) };
        } });`,
      'join.js': 'module.exports = (...parts) => parts.join(" ");',
      'greeting.txt': 'Hello',
      'a.note': 'Ann',
      'b.note': 'Bob',
      'notes.test.js': `test('reads', () => require('node:fs').writeFileSync('read', [require('./a.note'), require('./b.note')].join()));`,
    });
    const after = async (files, TONE = 'soft', args = []) => {
      project.write(files);
      rmSync(project.path('calls'), { force: true });
      assert.equal((await project.run(args, { TONE })).code, 0);
      return [project.read('read'), existsSync(project.path('calls')) ? project.read('calls').trim() : ''];
    };
    const both = 'a.note b.note';
    assert.deepEqual(await after({}), ['Hello Ann soft !,Hello Bob soft !', both]);
    assert.deepEqual(await after({}), ['Hello Ann soft !,Hello Bob soft !', '']);
    assert.deepEqual(await after({ 'b.note': 'Ben' }, 'soft', ['--pool', 'threads']), [
      'Hello Ann soft !,Hello Ben soft !',
      'b.note',
    ]);
    assert.deepEqual(await after({ 'greeting.txt': 'Ahoy' }), ['Ahoy Ann soft !,Ahoy Ben soft !', both]);
    assert.deepEqual(await after({}, 'loud'), ['Ahoy Ann loud !,Ahoy Ben loud !', both]);
    const joined = await after({ 'join.js': 'module.exports = (...parts) => parts[1];', 'b.note': 'now' }, 'loud');
    assert.match(joined[0], /^Ann,now\d+$/);
    assert.equal((await after({}, 'loud'))[1], 'b.note');
  });

  test('FailsOnlyTheFilesThatNeedAModule', async () => {
    const kinds = ['throws', 'waits', 'exits', 'returns', 'maps'];
    const project = new Project({
      'package.json': jestWith({ '\\.kind$|works\\.mjs$': './kinds.js', '\\.svg$': 'not-installed' }),
      'kinds.js': `const ways = {
          throws() { throw Object.assign(new Error('No such word.'), { loc: { line: 2, column: 1 } }); },
          waits: () => new Promise(() => {}),
          exits: () => process.exit(3),
          spins() { ${BLOCK} },
          returns: () => ({}),
          maps: () => ({ code: 'throw new Error("From the third line.");', map: { version: 3, sources: ['maps.kind'], mappings: 'AAEA' } }),
          works: () => ({ code: 'exports.isCommonJs = true;' }),
        };
        exports.process = (text) => ways[text.split('\\n')[0]]();`,
      ...Object.fromEntries(
        kinds.map((kind) => [`${kind}.test.js`, `require('./${kind}.kind'); test('loads', () => {});`]),
      ),
      ...Object.fromEntries(kinds.map((kind) => [`${kind}.kind`, `${kind}\ntwo\nthree`])),
      'works.test.js': `test('loads', () => expect(require('./works.mjs').isCommonJs).toBe(true));`,
      'works.mjs': 'works',
    });
    const { code, stderr, events, verdicts } = await project.run();
    assert.equal(code, 1);
    assert.equal(verdicts['works.loads'], 'passed');
    assert.match(stderr, /The transformer not-installed in package.json is not run: it is not installed/);
    const failures = events.flatMap((event) => (event.type === 'testEnd' && event.failures) || []);
    const lines = failures.map(
      ({ message, location }) =>
        `${location?.file.endsWith('.kind') ? `${location.file}:${location.line} ` : ''}${message}`,
    );
    assertGolden('transforms.txt', `${lines.sort().join('\n')}\n`);

    project.write({ 'spins.kind': 'spins', 'spins.test.js': `require('./spins.kind');` });
    const { messages } = await project.run(['spins.test.js', '--transform-timeout', '300']);
    assert.match(messages['spins.test.js'], /, given spins.kind, did not finish within 300 ms/);
  });
});

describe('DecoratorMetadata', () => {
  test('IsEmittedInANativeSuite', async () => {
    const { verdicts, events } = await new Project({
      'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true, "emitDecoratorMetadata": true } }',
      'stock.ts': 'export class Stock {}\nexport interface Clock { now(): number }',
      'shop.test.ts': `import assert from 'node:assert/strict'; import { test } from 'tmock';
        import { Clock, Stock } from './stock.ts';
        const seen: unknown[] = [];
        (Reflect as any).metadata = (key: string, value: unknown) => () => void seen.push([key, value]);
        const Mark = (...given: unknown[]) => void seen.push(given.at(-1));
        @Mark class Shop {
          @Mark name!: string;
          constructor(readonly stock: Stock, @Mark clock: Clock) {}
          fail() { throw new Error('closed'); }
        }
        test('Types', () => assert.deepEqual(seen, [['design:type', String], undefined, ['design:paramtypes', [Stock, Object]], 1, Shop]));
        test('Place', () => new Shop(new Stock(), Date).fail());`,
    }).run();
    assert.equal(verdicts['shop.Types'], 'passed');
    const [failure] = events.flatMap((event) => (event.type === 'testEnd' && event.failures) || []);
    assert.equal(failure.location.line, 9);
  });
});
