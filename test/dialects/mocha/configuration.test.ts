import assert from 'node:assert/strict';
import fc from 'fast-check';
import { describe, test } from 'tmock';
import { merge } from '../../../runner/dialects/mocha/sources.ts';
import { mochaProject, orderOf } from './support.ts';

const T = "it('T', () => {});";
const filesOf = ({ events }) => orderOf(events).map((id) => id.split('::')[0]);

describe('MochaConfiguration', () => {
  test('JoinsItsSourcesAndLoadsFilesInMochasOrder', async () => {
    const names = [
      'first.js',
      'test/B.js',
      'test/a/z.js',
      'test/a.js',
      'test/dist/d.js',
      'lib/a.check.js',
      'lib/B.check.js',
      'more.js',
    ];
    const left = ['test/.hidden.js', 'test/types.ts', 'test/a/ignored.js', 'other.test.js'];
    const project = mochaProject(
      {
        ...Object.fromEntries([...names, ...left].map((name) => [name, T])),
        'more.js': "it('T', function () { gc(); require('node:assert').equal(this.timeout(), 3000); });",
        '.mocharc.yml':
          'spec: lib/*.check.js\ntimeout: 3s\nfile: [first]\nnodeOption: [expose-gc]\nrequire: ts-node/register\n',
        '.mocharc.json': '{ "ui": "tdd" }',
      },
      'mocha --recursive test',
      { mocha: { spec: 'more', timeout: 1, exclude: '**/ignored.js' } },
    );
    const run = await project.run();
    assert.deepEqual([filesOf(run), run.code], [names, 0]);
    assert.deepEqual(filesOf(await project.run(['test/a.js'])), ['first.js', 'test/a.js']);
  });

  test('RefusesWhatItCannotFollow', async () => {
    const project = mochaProject({
      'test/a.js': T,
      '.mocharc.jsonc': '// Why.\n{ "ui": "mocha-cakes", "dryRun": true }',
    });
    const { code, stderr } = await project.run();
    assert.equal(code, 2);
    assert.match(stderr, /"ui" in \.mocharc\.jsonc is not supported.*"dry-run"/s);
  });

  test('KeepsEveryItemOfAListAndTheFirstOfAValue', () => {
    const word = fc.stringMatching(/^[a-z]+$/);
    const source = fc.record({ r: fc.array(word), require: word, t: fc.nat(), checkLeaks: fc.boolean() });
    const property = fc.property(fc.array(source, { minLength: 1 }), (sources) => {
      const require = [...new Set(sources.flatMap((one) => [...one.r, one.require]))];
      assert.deepEqual(merge(sources), { require, timeout: sources[0].t, 'check-leaks': sources[0].checkLeaks });
    });
    fc.assert(property, { seed: 1 });
  });
});
