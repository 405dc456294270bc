import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'tmock';
import { Project, repoRoot } from '../support/project.ts';
import { endsOf } from './support.ts';

const testsFor = (mocks: string) => `
test('crosses', async () => {
  const api = { load: async (id) => id };
  const [save, arrived] = [${mocks}.fn().mockResolvedValueOnce('saved'), []];
  ${mocks}.spyOn(api, 'load');
  await Promise.all([save('a'), api.load('b')].map((answer) => answer.then((value) => arrived.push(value))));
  expect(arrived).toEqual(['saved', 'b']);
});
test('lands late', { explore: { effects: true } }, async () => {
  let stored;
  const write = ${mocks}.fn(async (value) => { stored = value; });
  await Promise.all([write(1), write(2)]);
  expect(stored).toBe(2);
});
test('keeps its records', async () => {
  const load = ${mocks}.fn(async (a, b) => a + b).mockResolvedValueOnce(0);
  const answers = [load(1, 2), load(3, 4)];
  expect(load.mock.calls).toEqual([[1, 2], [3, 4]]);
  expect(load.mock.results[1].value).toBe(answers[1]);
  expect(await Promise.all(answers)).toEqual([0, 7]);
});`;

async function assertExplored(project: Project) {
  const { events, messages, stdout } = await project.run(['--explore']);
  const found = Object.values(endsOf(events)).map(({ test, status, orders }) => `${test.name}: ${status} in ${orders}`);
  assert.deepEqual(
    found.sort(),
    ['crosses: failed in 2', 'keeps its records: passed in 2', 'lands late: failed in 2'],
    stdout,
  );
  assert.match(messages['a.crosses'], /load\('b'\) +is answered +a\.test\.js:\d+ +<- overtakes save\('a'\)/);
}

describe('Exploring the mocks of', { timeout: 60_000 }, () => {
  test.each([2, 3, 4, 5])('Vitest %d', (major) =>
    assertExplored(
      new Project({
        'package.json': JSON.stringify({ type: 'module', tmock: { dialect: `vitest@${major}` } }),
        'a.test.js': `import { expect, test, vi } from 'vitest';${testsFor('vi')}`,
      }),
    ),
  );

  test('Jest, where it is not installed', () =>
    assertExplored(
      new Project({ 'a.test.js': `import { expect, jest, test } from '@jest/globals';${testsFor('jest')}` }),
    ));

  test('jest-mock', async () => {
    const project = new Project({
      'package.json': JSON.stringify({ scripts: { test: 'jest' }, jest: {}, devDependencies: { jest: '30' } }),
      'a.test.js': `${testsFor('jest')}
        if (jest.fn((a, b) => {}).length !== 2 || jest.fn().name !== 'mockConstructor') throw new Error('Not as in Jest');`,
    });
    mkdirSync(project.path('node_modules'));
    for (const name of ['jest-mock', 'expect'])
      symlinkSync(join(repoRoot, 'node_modules', name), project.path(`node_modules/${name}`), 'junction');
    await assertExplored(project);
  });
});
