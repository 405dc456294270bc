import assert from 'node:assert/strict';
import { test } from 'tmock';
import { assertGolden } from '../support/golden.ts';
import { runProject } from '../support/project.ts';
import { SEQUENCES, SUITES } from './projects/suites.ts';
import { assertOnlyFailing, manifest, statusesOf } from './support.ts';

const namedToFail = (run) => Object.keys(statusesOf(run)).filter((name) => name.includes('.Fails'));

test('RunsAroundHooksFixturesAndOptions', async () => {
  const run = await runProject({ ...SUITES, 'package.json': manifest('4.1.0') });
  assertOnlyFailing(run, 42, namedToFail(run));
});

test('FollowsTheSequenceAndFindsTestsInSources', async () => {
  const run = await runProject({ ...SEQUENCES, 'package.json': manifest(4) });
  assertOnlyFailing(run, 6, namedToFail(run));
  assert.match(run.stdout, /Unhandled rejection: Error: lost/);
});

test('SaysWhatIsWrongWithADeclaration', async () => {
  const { events } = await runProject({
    'package.json': manifest(5),
    'vitest.config.js': `export default { test: { tags: [{ name: 'slow' }] } };`,
    'a.test.js': `import { describe, test } from 'vitest';
describe('Tag', () => test('a', { tags: 'slwo' }, () => {}));
describe('Options', () => test('a', () => {}, { retry: 1 }));
describe('Unknown', () => test.extend({ a: ({ b }, use) => use(b) }));
describe('Scope', () => test.extend({ a: [1, { scope: 'file' }] }));
test('Dropped', () => {});`,
    'c.test.js': `import { aroundAll, aroundEach, describe, expect, test } from 'vitest';
const shop = test.extend({ till: 1 });
describe('Empty', () => {});
describe('ShortLived', () => { shop.beforeAll(({ till }) => {}); shop('a', () => {}); });
describe('Each', () => { aroundEach(() => {}); test('a', () => {}); });
describe('All', () => { aroundAll(() => {}); test('a', () => {}); });
test('Unawaited', () => { expect(Promise.resolve(1)).resolves.toBe(1); });`,
    'b.test.js': `import { test, vi } from 'vitest';\ntest('a', () => {\n  vi.mock('node:os');\n});`,
  });
  assert.ok(!events.some(({ test }) => test?.name === 'Dropped'));
  const failures = events.flatMap(({ failure, failures = failure ? [failure] : [] }) => failures);
  const shown = failures.map(({ message, location }) => `== ${location?.file}:${location?.line}\n${message}\n`);
  assertGolden('vitest/declarations.txt', shown.sort().join('\n'));
});
