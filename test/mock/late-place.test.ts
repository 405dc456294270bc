import assert from 'node:assert/strict';
import { test } from 'tmock';
import { runProject } from '../support/project.ts';

test('ALateCallWithNoCallerPointsAtItsExpectation', { timeout: 60_000 }, async () => {
  const { events } = await runProject({
    'late.test.ts': `import { expectCall, mockFn, test } from 'tmock';
      const gate = {};
      test('Leaves', () => {
        const fn = mockFn('fn');
        expectCall(fn).times(0);
        gate.called = new Promise((resolve) => { gate.open = resolve; }).then(fn);
      });
      test('Opens', () => { gate.open(); return gate.called; });`,
  });
  const late = events.flatMap((event) => event.failure ?? []);
  assert.deepEqual(
    late.map(({ location }) => location?.line),
    [5],
  );
});
