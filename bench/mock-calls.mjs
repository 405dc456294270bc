// The cost of one matched call, beside a call of `vi.fn`. Each runner times the calls itself, and they take turns.
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { median, runOnce } from './measure.mjs';
import { peersDir, RUNNERS } from './peers.mjs';

/** A label, tmock's figure, and the figure of `vi.fn` to set it beside. */
const ROWS = [
  ['a string', 'nsPerCall', 'nsPerCall'],
  ['a flat object', 'nsPerCallWithObject', 'nsPerCallWithObject'],
  ['a nested object', 'nsPerCallWithNested', 'nsPerCallWithNested'],
  ['a nested object, matched by _', 'nsPerCallWithNestedAgainstWildcard', 'nsPerCallWithNested'],
];

function timerOf(name) {
  const cwd = join(peersDir, `calls-${name}`);
  cpSync(new URL('mock-calls/measure.ts', import.meta.url), join(cwd, 'measure.ts'));
  cpSync(new URL(`mock-calls/${name}.ts`, import.meta.url), join(cwd, 'calls.test.ts'));
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  const contender = { label: name, cwd, command: RUNNERS[name].command, mustPrint: 'nsPerCall' };
  return () => JSON.parse(/\{"nsPerCall.*\}/.exec(runOnce(contender).output)[0]);
}

export function mockCalls(rounds) {
  const [timeTmock, timeVitest] = [timerOf('tmock'), timerOf('vitest')];
  const pairs = Array.from({ length: rounds }, () => ({ tmock: timeTmock(), vitest: timeVitest() }));
  const medianOf = (read, digits) => median(pairs.map(read)).toFixed(digits);
  console.log('\nA matched call against a call of vi.fn, with');
  for (const [label, ours, theirs] of ROWS) {
    const times = `${medianOf(({ tmock }) => tmock[ours])} ns against ${medianOf(({ vitest }) => vitest[theirs])}`;
    const ratio = medianOf(({ tmock, vitest }) => tmock[ours] / vitest[theirs], 2);
    console.log(`  ${label.padEnd(34)}${times}, ratio ${ratio} (target 1)`);
  }
  for (const length of [1000, 10_000])
    console.log(`  A sequence of ${length}: ${medianOf(({ tmock }) => tmock[`sequence${length}Ms`])} ms`);
}
