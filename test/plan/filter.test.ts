import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, test } from 'tmock';
import { createFilter } from '../../runner/plan/filter.ts';

const seeded = { seed: 20, numRuns: 500 };
const namesOf = (pattern: string, names: string[]) => names.filter(createFilter(pattern));
const escaped = (name: string) => name.replace(/[\\*?:-]/g, '\\$&');
const tricky = fc.string({ unit: fc.constantFrom(...'ab.*?:-\\ \n😀'), maxLength: 8 });

describe('Filter', () => {
  test('TakesAnAccentHoweverItIsStored', () => {
    const names = ['a.Caf\u00e9Opens', 'a.Cafe\u0301Closes'];
    for (const accented of ['Caf\u00e9', 'Cafe\u0301']) {
      assert.deepEqual(namesOf(`a.${accented}*`, names), names);
      assert.deepEqual(namesOf(`-a.${accented}*`, names), []);
    }
    assert.deepEqual(namesOf('a.Caf?Closes', names), namesOf('a.Cafe?Closes', names));
  });

  test('AgreesWithGoogleTest', () => {
    const names = ['Cart', 'CartView', 'Queue', 'QueueDeathTest', 'Io'].flatMap((suite) =>
      ['Adds', 'AddsTwice', 'Empty', 'NullItem'].map((name) => `${suite}.${name}`),
    );
    const lines = readFileSync(new URL('../verdicts/filters.jsonl', import.meta.url), 'utf8')
      .trim()
      .split('\n');
    assert.equal(lines.length, 150);
    for (const { filter, selected } of lines.map((line) => JSON.parse(line)))
      assert.deepEqual(namesOf(filter, names).sort(), selected.sort(), filter);
  });

  test('TakesTheWholePatternAsAGlobToo', () => {
    assert.deepEqual(namesOf('Io.read-only*', ['Io.read-only file', 'Io.write']), ['Io.read-only file']);
    assert.deepEqual(namesOf('Io.a: *', ['Io.a: b', 'Io.b']), ['Io.a: b']);
    assert.deepEqual(namesOf('*-*only*', ['Io.read-only', 'Io.write']), ['Io.write']);
  });

  test('SelectsAnExactName', () => {
    fc.assert(
      fc.property(tricky, (name) => createFilter(name)(name)),
      seeded,
    );
  });

  test('SelectsOnlyTheNameThatWasEscaped', () => {
    const property = fc.property(tricky, tricky, (name, other) => {
      fc.pre(other !== escaped(name));
      assert.ok(createFilter(escaped(name))(name));
      assert.equal(createFilter(escaped(name))(other), other === name);
    });
    fc.assert(property, seeded);
  });

  test('MatchesAGlobAsARegularExpressionDoes', () => {
    const text = (letters: string) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 7 });
    const property = fc.property(text('ab😀*?'), text('ab😀'), (glob, name) => {
      const expression = new RegExp(`^${glob.replaceAll('?', '.').replaceAll('*', '.*')}$`, 'u');
      assert.equal(createFilter(glob)(name), expression.test(name));
    });
    fc.assert(property, seeded);
  });

  test('FinishesOnAPatternThatBacktracks', () => {
    assert.equal(createFilter(`${'*a'.repeat(200)}b`)('a'.repeat(5000)), false);
  });
});
