import assert from 'node:assert/strict';
import * as tmock from 'tmock';
import { describe, expectEq, isEmpty, ref, test } from 'tmock';

const api: any = tmock;
const NOT_CALLED = /isEmpty makes a matcher, and was passed without being called/;

describe('Factories', () => {
  test('EveryOneIsKnown', async () => {
    const others = [
      '_',
      'isMatcher',
      'matches',
      'explainMatch',
      'addEquality',
      'addPrinter',
      'printValue',
      'assertionFailure',
      'assertionSuccess',
      'checkAction',
    ];
    const modules = [await import('../../src/matchers/index.ts'), await import('../../src/mock/actions.ts')];
    const names = modules.flatMap((module) => Object.keys(module)).filter((name) => !others.includes(name));
    assert.ok(names.length > 60);
    for (const name of names) assert.throws(() => api.not(api[name]), new RegExp(`TypeError: ${name} makes`));
  });

  const uses = {
    Expected: (f) => api.expectThat([], f),
    InsideExpected: (f) => api.expectEq({ a: [[]] }, { a: [f] }),
    InsideUnwanted: (f) => api.expectNe(1, new Map([[1, { a: f }]])),
    Element: (f) => api.containerEq([f]),
    Field: (f) => api.fields({ a: f }),
    BranchNotTaken: (f) => api.conditional(true, 1, f),
    Predicate: (f) => api.truly(f),
    Condition: (f) => api.expectTrue(f),
    ExpectPred: (f) => api.expectPred(f, [1]),
    Error: (f) => api.expectThrows(() => {}, f),
    Polled: (f) => api.eventually(() => [], f),
    Default: (f) => api.onCall(api.mockFn()).with(f),
    Action: (f) => api.doAll(f),
    DefaultValue: (f) => api.setDefaultValue(api.mockFn(), f),
  };
  for (const [name, use] of Object.entries(uses))
    test(`AreRefusedAs${name}`, () => assert.throws(() => use(isEmpty), NOT_CALLED));

  test('RefMeansTheFunctionItself', () => assert.ok(expectEq({ make: isEmpty }, { make: ref(isEmpty) })));
});
