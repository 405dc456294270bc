import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { runProject } from '../support/project.ts';

const HEADER = "import assert from 'node:assert/strict'; import { test } from 'tmock';\n";
const A_REACT = {
  'node_modules/react/index.js': "exports.createElement = () => 'classic';",
  'node_modules/react/jsx-runtime.js': "exports.jsx = () => 'automatic';",
};

describe('TheLoader', () => {
  test('LeavesNoTraceInTypeScriptAndTakesNoHintFromCommentsOrStrings', async () => {
    const { code, stdout, verdicts } = await runProject({
      ...A_REACT,
      'cart.ts': 'export const cart = { items: [] }; export const twice = (n: number) => 2 * n;',
      'text.test.ts': `${HEADER}import { runInNewContext } from 'node:vm'; import { cart, twice } from './cart.ts';
        const outer = 1;
        function names(n: number) {
          const arrow = () => {}, holder = { field: class {} }; function outer() {} class Local { static self = Local; member = () => {}; }
          return [arrow, holder.field, outer, Local, new Local().member].map(({ name }) => name).join() + twice(n);
        }
        test('RunsElsewhere', () => {
          assert.doesNotMatch(String(names), /__name|\\$tm/);
          assert.equal(runInNewContext(\`(\${names})(\${outer})\`, { twice }), 'arrow,field,outer,Local,member2');
        });
        test('NamesWhatWasWritten', () => assert.throws(() => (cart as any).totl(), { message: 'cart.totl is not a function' }));`,
      'comment.test.tsx': `${HEADER}// import React from 'react';
        const text = "const React = 1; import { test } from 'vitest'; process.chdir('..'); jest.fn()";
        test('Automatic', () => assert.deepEqual([<b />, process.env.VITEST, process.env.JEST_WORKER_ID], ['automatic', undefined, undefined], text));`,
      'bound.test.tsx': `${HEADER}import React from 'react'; test('Classic', () => assert.equal(<b />, 'classic'));`,
    });
    assert.equal(code, 0, stdout);
    assert.equal(Object.keys(verdicts).length, 4);
  });

  test('SaysWhatItConcludedFromTheSyntaxOfAFileWithGlobals', async () => {
    const { code, stdout, events } = await runProject(
      {
        'uses.test.js': "it('a', () => expect([jest.fn()(), process.env.JEST_WORKER_ID]).toEqual([undefined, '1']));",
        'mentions.test.js':
          "// jest.fn()\nconst vi = { fn() {} }; it('b', () => { vi.fn('expect(1).toBe(1)'); if (process.env.JEST_WORKER_ID ?? process.env.VITEST) throw 1; });",
      },
      ['--globals'],
    );
    assert.equal(code, 0, stdout);
    assert.deepEqual(
      events.filter(({ type }) => type === 'notice').map(({ file, text }) => `${file}: ${text}`),
      [
        'uses.test.js: This file uses jest.fn, so it runs as under Jest. To say so yourself, set "dialect" in the configuration.',
      ],
    );
  });

  test('LetsHooksOnRequireSeeTheImportsOfCompiledFiles', async () => {
    const { code, stdout } = await runProject({
      'package.json': '{}',
      'rate.ts': 'export const rate = 1;',
      'price.ts': "import { rate } from './rate'; export const price = 2 * rate;",
      'a.test.ts': `${HEADER}import { price } from './price';
        const again = () => { delete require.cache[require.resolve('./price')]; return require('./price').price; };
        test('Stubs', () => {
          const path = require.resolve('./rate');
          require.cache[path] = { exports: { rate: 3 } } as any;
          const fromCache = again();
          const Module = require('node:module'), load = Module._load;
          Module._load = (id: string, parent: object) => id === './rate' ? { rate: 5 } : load(id, parent);
          assert.deepEqual([price, fromCache, again()], [2, 6, 10]);
        });`,
    });
    assert.equal(code, 0, stdout);
  });
});
