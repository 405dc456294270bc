import assert from 'node:assert/strict';
import fc from 'fast-check';
import { describe, test } from 'tmock';
import { Project } from '../support/project.ts';

/** Each is a place where a file could leave something for the next: how to change it, and how to read it. */
const PLACES = [
  ['esm.add()', 'esm.count'],
  ['cjs.count++', 'cjs.count'],
  ['new cjs.Part().constructor.prototype.count = 1', 'new cjs.Part().count'],
  ['wrapper.add()', 'cjs.count'],
  ['data.count++', 'data.count'],
  ['own.add()', 'own.count'],
  ["require('lazy').count++", "require('lazy').count"],
  ["await import('polyfill')", 'Array.prototype.filled'],
  ["process.env.REGION = '1'", "(await import('region')).region"],
  ["require('node:module')._load = () => ({ count: 1 })", "require('lazy').count"],
  ["require.cache[require.resolve('lazy')] = { exports: { count: 1 } }", "require('lazy').count"],
  ["require('node:os').count = 1", "(await import('node:os')).default.count"],
  ['globalThis.count = 1', 'globalThis.count'],
  ["Object.defineProperty(globalThis, 'fixed', { value: 1 })", 'globalThis.fixed'],
];

const ES_COUNTER = 'export let count = 0; export const add = () => count++;';
const MODULES = {
  'own.js': ES_COUNTER,
  'node_modules/esm/index.js': ES_COUNTER,
  'node_modules/esm/package.json': '{ "type": "module", "main": "index.js" }',
  'node_modules/cjs/index.js': 'exports.count = 0; exports.Part = class {};',
  'node_modules/cjs/data.json': '{ "count": 0 }',
  'node_modules/wrapper/index.js': "exports.add = () => require('cjs').count++;",
  'node_modules/lazy/index.js': 'exports.count = 0;',
  'node_modules/polyfill/index.js': 'Array.prototype.filled = 1;',
  'node_modules/region/index.js': 'exports.region = process.env.REGION;',
};
const IMPORTS = `import { createRequire } from 'node:module'; import * as esm from 'esm'; import cjs from 'cjs';
  import data from 'cjs/data.json'; import wrapper from 'wrapper'; import * as own from './own.js';
  const require = createRequire(import.meta.url);`;

const step = fc.record({ place: fc.nat(PLACES.length - 1), writes: fc.boolean(), wantsChange: fc.boolean() });
const testFile = fc.record({
  runner: fc.constantFrom('tmock', 'tmock', 'vitest'),
  steps: fc.array(step, { minLength: 8, maxLength: 14 }),
});

function sourceOf({ runner, steps }) {
  const tests = steps.map(({ place, writes, wantsChange }, n) => {
    const [write, read] = PLACES[place];
    return `test('${n}', async () => { ${writes ? write : ''}; if (Boolean(${read}) !== ${wantsChange}) throw new Error(); });`;
  });
  return `import { test } from '${runner}'; ${IMPORTS}\n${tests.join('\n')}`;
}

describe('AFilesVerdicts', () => {
  test('AreThoseThatItGetsAloneInAnyOrderAndOnAnyWorkers', async () => {
    const projects = fc.sample(fc.array(testFile, { minLength: 6, maxLength: 6 }), { seed: 3, numRuns: 2 });
    for (const [seed, files] of projects.entries()) {
      const names = files.map((_, n) => `f${n}.test.js`);
      const project = new Project({
        ...MODULES,
        ...Object.fromEntries(names.map((name, n) => [name, sourceOf(files[n])])),
      });
      // A process of its own is as alone as a file can be.
      const alone = (await project.run(['--isolate', 'process'])).verdicts;
      assert.equal(Object.keys(alone).length, files.flatMap(({ steps }) => steps).length);
      assert.deepEqual(new Set(Object.values(alone)), new Set(['passed', 'failed']));

      const arrangement = fc.record({
        order: fc.shuffledSubarray(names, { minLength: names.length }),
        workers: fc.constantFrom('1', '2', '3'),
        flags: fc.constantFrom([], ['--pool', 'threads'], ['--pool', 'processes'], ['--no-cache']),
      });
      for (const { order, workers, flags } of fc.sample(arrangement, { seed, numRuns: 3 })) {
        const args = [...order, '--workers', workers, ...flags];
        assert.deepEqual({ args, verdicts: (await project.run(args)).verdicts }, { args, verdicts: alone });
      }
    }
  });
});
