import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { Project } from '../support/project.ts';
import { testFile, Watching } from './watching.ts';

const BALLAST = 4_000_000;
const ENVIRONMENT = `import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
setFlagsFromString('--expose-gc');
export default {
  setUp() {
    runInNewContext('gc')();
    const { heapUsed, external } = process.memoryUsage();
    console.log('bytes=' + (heapUsed + external));
  },
};
/* ${'x'.repeat(BALLAST)} */`;

describe('Watch', () => {
  test('keeps no copy of an environment for each run', { timeout: 60_000 }, async (t) => {
    const project = new Project({
      'tmock.config.json': '{ "environments": ["./big.js"] }',
      'big.js': ENVIRONMENT,
      'a.test.js': testFile('a'),
    });
    const watching = new Watching(project);
    t.onCleanup(() => watching.quit());
    await watching.rest();
    const sizes = [];
    for (let run = 0; run < 8; run++) sizes.push(Number(/bytes=(\d+)/.exec(await watching.press('a'))?.[1]));
    // It takes a few runs to level off. Kept loaders would add twice the ballast with each.
    assert.ok(sizes[7] - sizes[3] < 5 * BALLAST, sizes.join());
  });
});
