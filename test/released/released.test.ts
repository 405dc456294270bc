// Each folder holds a project that was written for that release, with the snapshots and results that it stored.
import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as api from 'tmock';
import { describe, test } from 'tmock';
import * as compat from 'tmock/compat';
import { OPTION_KEYS } from '../../runner/settings/options.ts';
import { Project } from '../support/project.ts';

const eventsIn = (text) => text.match(/.+/g).map((line) => JSON.parse(line));
const verdictsIn = (events) =>
  events
    .filter(({ type }) => type === 'testEnd')
    .map(({ test, iteration, status, failures }) => `${iteration} ${test.id} ${status} ${failures.length}`);

describe.each(['4ed84fe'])('What was made with %s', (release) => {
  const open = () => {
    const project = new Project();
    cpSync(fileURLToPath(new URL(release, import.meta.url)), project.dir, { recursive: true });
    return { project, stored: eventsIn(project.read('results.ndjson')) };
  };

  test('gets the same verdicts in the same order, and its snapshots stay as they are', async () => {
    const { project, stored } = open();
    const files = () => ['__snapshots__/compat.check.ts.snap', 'compat.check.ts'].map((name) => project.read(name));
    const before = files();
    const { events } = await project.run(['--ci', '--repeat', '2', '--shuffle', '--seed', '3']);
    assert.deepEqual(verdictsIn(events), verdictsIn(stored));
    await project.run(['--update']);
    assert.deepEqual(files(), before);
  });

  test('has results that open whole', async () => {
    const { project, stored } = open();
    const merged = await project.tmock(['merge', 'results.ndjson', '--output', 'ndjson:again.ndjson']);
    assert.match(merged.stdout, /4 passed, 2 failed/);
    const aboutTests = (events) => events.filter(({ test }) => test);
    assert.deepEqual(aboutTests(eventsIn(project.read('again.ndjson'))), aboutTests(stored));
  });

  test('finds every name that it could use', async () => {
    const { project } = open();
    const now = {
      exports: Object.keys(api),
      compat: Object.keys(compat),
      flags: (await project.tmock(['--help'])).stdout.match(/--[\w-]+/g),
      keys: OPTION_KEYS,
    };
    for (const [kind, names] of Object.entries<string>(JSON.parse(project.read('names.json'))))
      assert.deepEqual(
        names.split(' ').filter((name) => !now[kind].includes(name)),
        [],
      );
  });
});
