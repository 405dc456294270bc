import assert from 'node:assert/strict';
import { test } from 'tmock';
import { runProject } from '../support/project.ts';
import { BEHAVIOURS, MAJORS } from './projects/majors.ts';
import { manifest, statusesOf } from './support.ts';

const TITLES = {
  2: "Title 'x' { c: [ 1 ] } %$ { a: 'x', b: { c: [ 1 ] } }",
  3: "Title 'x' { c: [ 1 ] } 1",
  4: "Title 'x' { c: [ 1 ] } 1",
  5: 'Title x { c: [ 1 ] } 1',
};

// A version that nothing names behaves as 4.
test.each(['2', '3', '4', '5', 'latest'])('BehavesAsVersion %s', async (version) => {
  const major = Number(version) || 4;
  const run = await runProject({ ...MAJORS, 'package.json': manifest(version) }, [], {
    HAS_WHEN: major >= 5 ? '1' : '',
  });
  const behaviours = Object.entries(BEHAVIOURS).map(([name, [passesUnder]]) => [
    `m.${name}`,
    passesUnder.includes(String(major)) ? 'passed' : 'failed',
  ]);
  assert.deepEqual(statusesOf(run), {
    ...Object.fromEntries(behaviours),
    [`m.${TITLES[major]}`]: 'passed',
    'm.NoBody': major >= 4 ? 'todo' : 'passed',
    'm.Blocks': major >= 3 ? 'failed' : 'passed',
    'm.FailsByAnUncaughtError': 'failed',
    'Unawaited.SetUp': major >= 4 ? 'passed' : 'failed',
    'Unawaited.Assertion': 'passed',
    'm.Row': 'passed',
    'set.test.js': 'failed',
    'Focused.Inner': 'passed',
    'Focused.Beside': major >= 4 ? 'skipped' : 'passed',
    'm.CallsDone': 'failed',
    'empty.test.js': 'failed',
    'empty.Beside': 'passed',
    'dot.InDotFolder': 'passed',
    ...(major >= 4 ? { 'options.test.js': 'failed', 'built.InDist': 'passed' } : { 'options.Last': 'passed' }),
    ...(major >= 5 ? { 'nested.test.js': 'failed', 'm.When': 'passed' } : { 'nested.Mocks': 'passed' }),
  });
});
