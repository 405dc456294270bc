import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { describe, test } from 'tmock';
import { Project } from '../support/project.ts';
import { assertReproduces, conclusionOf, passing, suite } from './support.ts';

const SHARED = {
  'tmock.config.json': '{ "sharedPackages": ["shared"] }',
  'node_modules/shared/package.json': '{ "name": "shared", "type": "module", "exports": "./index.js" }',
  'node_modules/shared/index.js': 'export const shared = { dirty: false, soil() { this.dirty = true; } };',
};
const USES_SHARED = "import { shared } from 'shared';";
const VICTIM = suite('V', { Other: '', Victim: 'assertEq(shared.dirty, false);' }, USES_SHARED);

describe('BisectAcrossFiles', () => {
  test('FindsAPolluterOfAPackageInALaterFile', async () => {
    const polluter = suite('Z', { ...passing(2), Polluter: 'shared.soil();' }, USES_SHARED);
    const project = new Project({
      ...SHARED,
      'a.test.js': suite('A', passing(2)),
      'v.test.js': VICTIM,
      'z.test.js': polluter,
    });
    await project.run(); // What it remembers of durations must not reorder the replay.
    const result = await project.tmock(['bisect', 'V.Victim']);
    assert.equal(conclusionOf(result), 'V.Victim fails after:\n  Z.Polluter\n');
    await assertReproduces(project, result, '1 passed, 1 failed');
  });

  test('FollowsAShuffledOrderAndBlamesLoading', async () => {
    const polluter = suite('Z', passing(2), `${USES_SHARED} shared.soil();`);
    const project = new Project({
      ...SHARED,
      'a.test.ts': suite('A', passing(2)),
      'v.test.ts': VICTIM,
      'z.test.ts': polluter,
    });
    const hunt = await project.run(['--shuffle', '--seed', '3', '--workers', '1']);
    assert.equal(hunt.verdicts['V.Victim'], 'failed');
    const result = await project.tmock(['bisect', 'Victim', '--shuffle', '--seed', '3']);
    assert.equal(conclusionOf(result), 'V.Victim fails after:\n  the loading of z.test.ts\n');
    await assertReproduces(project, result, '0 passed, 1 failed');
  });

  test('FindsWhoLeftAFileOnDisk', async () => {
    const project = new Project({
      'a.test.js': suite('A', { ...passing(3), Polluter: "fs.writeFileSync('lock', '');", After: '' }),
      'v.test.js': suite('V', { Victim: "assertEq(fs.existsSync('lock'), false);" }),
    });
    const result = await project.tmock(['bisect', 'V.Victim']);
    assert.equal(conclusionOf(result), 'V.Victim fails after:\n  A.Polluter\n');
    assert.match(result.stdout, /The effect outlasts the worker/);
    rmSync(project.path('lock'));
    await assertReproduces(project, result, '1 passed, 1 failed');
  });
});
