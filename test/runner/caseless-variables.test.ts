import assert from 'node:assert/strict';
import { test } from 'tmock';
import { ignoringCase } from '../../runner/worker/guards/caseless-variables.ts';

test('a variable keeps its first spelling, and answers to any', () => {
  const env = ignoringCase({ Path: 'a', Temp: 'b' });
  env.PATH += ';c';
  delete env.TEMP;
  env.Fresh = 'd';
  assert.deepEqual({ ...env }, { Path: 'a;c', Fresh: 'd' });
  assert.deepEqual(['path' in env, Object.hasOwn(env, 'FRESH'), env.temp], [true, true, undefined]);
});
