import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'tmock';
import { repoRoot } from './support/project.ts';
import { typeErrors } from './support/typescript.ts';

test('TheDeclarationsAcceptAndRefuseWhatTheyShould', async () => {
  assert.equal(await typeErrors(join(repoRoot, 'test', 'types')), '');
});
