import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import * as api from 'tmock';
import { describe, test } from 'tmock';
import * as compat from 'tmock/compat';
import { OPTIONS } from '../runner/settings/options.ts';
import { exportsPage, PAGE, parts } from '../scripts/exports-page.mjs';

const valuesOf = (some) => some.flatMap((part) => [...part.exports].filter(([, { isValue }]) => isValue));
const namesOf = (some) => valuesOf(some).map(([name]) => name);

describe('The index of exports', () => {
  test('is up to date', () => assert.equal(readFileSync(PAGE, 'utf8'), exportsPage(), 'Run: npm run docs'));

  test('names just what the modules export', () => {
    assert.deepEqual(namesOf(parts().slice(0, -1)).sort(), Object.keys(api).sort());
    assert.deepEqual(namesOf(parts().slice(-1)).sort(), Object.keys(compat).sort());
  });

  test('has a doc comment for each, as each key of the configuration has', () => {
    assert.deepEqual(
      valuesOf(parts()).flatMap(([name, { summary }]) => (summary ? [] : name)),
      [],
    );
    const source = ['config', 'compat-config']
      .map((name) => readFileSync(new URL(`../src/${name}.ts`, import.meta.url), 'utf8'))
      .join('');
    const keys = Object.keys(OPTIONS).filter((key) => source.includes(`\n  ${key}?:`));
    assert.ok(keys.length > 50);
    assert.deepEqual(
      keys.filter((key) => !source.includes(`*/\n  ${key}?:`)),
      [],
    );
  });
});
