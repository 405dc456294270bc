// Files as tools and editors leave them.
import assert from 'node:assert/strict';
import { transformSync } from 'esbuild';
import { describe, test } from 'tmock';
import { runProject } from '../support/project.ts';

describe('Saved files', () => {
  test('a manifest may start with a byte order mark', async () => {
    const { verdicts } = await runProject({
      'package.json': '\ufeff{ "type": "module", "imports": { "#two": "./two.js" } }',
      'two.js': 'export default 2;',
      'node_modules/one/package.json': '\ufeff{ "type": "module", "exports": "./lib.js" }',
      'node_modules/one/lib.js': 'export default 1;',
      'a.test.js': `import { expectEq, test } from 'tmock'; import one from 'one'; import two from '#two';
        test('Adds', () => expectEq(one + two, 3));`,
    });
    assert.deepEqual(verdicts, { 'a.Adds': 'passed' });
  });

  test('a failure in a built file is shown in its source, unless the map is of no use', async () => {
    const source = 'interface Unused {\n  a: 1;\n}\nexport function boom(): never {\n  throw new Error("boom");\n}\n';
    const { code, map } = transformSync(source, { loader: 'ts', sourcemap: true, sourcefile: '../src/boom.ts' });
    const maps = {
      beside: 'a%20b.map',
      inline: `data:application/json;base64,${Buffer.from(map).toString('base64')}`,
      missing: 'none.map',
      broken: 'broken.map',
    };
    const names = Object.keys(maps);
    const { events } = await runProject({
      'src/boom.ts': source,
      'lib/a b.map': map,
      'lib/broken.map': '{',
      ...Object.fromEntries(names.map((name) => [`lib/${name}.js`, `${code}//# sourceMappingURL=${maps[name]}\r\n`])),
      'a.test.js': `import { test } from 'tmock';
        for (const name of ${JSON.stringify(names)}) test(name, async () => (await import(\`./lib/\${name}.js\`)).boom());`,
    });
    const places = events.flatMap(({ failures = [] }) => failures.map(({ stack: [top] }) => `${top.file}:${top.line}`));
    assert.deepEqual(places, ['src/boom.ts:5', 'src/boom.ts:5', 'lib/missing.js:2', 'lib/broken.js:2']);
  });
});
