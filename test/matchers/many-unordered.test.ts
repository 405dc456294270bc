import assert from 'node:assert/strict';
import { _, addEquality, matches, test, unorderedElementsAre } from 'tmock';

const many = <T>(make: (index: number) => T) => Array.from({ length: 200 }, (_, index) => make(index));

test('PlainValuesAreNotComparedPairByPair', () => {
  class Row {
    constructor(readonly id: number) {}
  }
  let comparisons = 0;
  addEquality(Row, (a, b) => ++comparisons > 0 && a.id === b.id);
  const rows = () => many((id) => new Row(id));
  assert.ok(matches(unorderedElementsAre(...rows().reverse()))(rows()));
  assert.ok(comparisons <= 400, `${comparisons} comparisons`);
});

test('ValuesThatPrintAlikeAreStillCompared', () => {
  const symbols = many(() => Symbol('same'));
  const matcher = unorderedElementsAre<unknown>(_, ...symbols.slice(0, -1).reverse());
  assert.ok(matches(matcher)(symbols));
  assert.ok(!matches(matcher)([Symbol('same'), ...symbols.slice(1)]));
});
