import assert from 'node:assert/strict';
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { currentTest, describe, test } from 'tmock';
import { tsJestPreset } from '../../runner/dialects/jest/ts-jest-presets.ts';
import { changesOf, dataOf, withChanges } from '../../runner/dialects/vitest/service/changes.ts';
import { chainMappings } from '../../runner/loader/compile/source-map.ts';
import { InputLog } from '../../runner/transforms/input-log.ts';
import { stateOf } from '../../runner/transforms/inputs.ts';
import { toOutput } from '../../runner/transforms/service/output.ts';

describe('InputLog', () => {
  test('KeepsItsGenerationUntilAnInputChanges', () => {
    const dir = currentTest().tmpDir();
    const [folder, steps] = [join(dir, 'log'), join(dir, 'steps')];
    mkdirSync(steps);
    const variables = { SECRET: 'a' };
    const inputs = [
      ['listing', steps],
      ['presence', join(dir, 'new')],
      ['variable', 'SECRET'],
      ['names', 'VITE_'],
    ];
    const survives = (change, key = 'key') => {
      const log = new InputLog(folder, 'key', variables);
      log.add(inputs.map(([kind, name]) => [kind, name, stateOf(kind, name, variables)]));
      change();
      return new InputLog(folder, key, variables).generation === log.generation;
    };
    assert.ok(survives(() => Object.assign(variables, { OTHER: 'b' })));
    assert.ok(!survives(() => {}, 'other key'));
    assert.ok(!survives(() => writeFileSync(join(steps, 'a'), '')));
    assert.ok(!survives(() => writeFileSync(join(dir, 'new'), '')));
    assert.ok(!survives(() => Object.assign(variables, { SECRET: 'b' })));
    assert.ok(!survives(() => Object.assign(variables, { VITE_URL: '' })));
    assert.ok(!survives(() => appendFileSync(join(folder, 'inputs'), '["cont')));
  });
});

describe('Output', () => {
  test('TakesTheMapInsideTheCodeAndDropsOtherSources', () => {
    const map = { version: 3, sources: ['helper.js', '/app/A.vue?vue'], mappings: 'AAAA;ACEA' };
    const code = `a\nb\n//# source${'MappingURL'}=data:application/json;charset=utf-8;base64,${btoa(JSON.stringify(map))}`;
    const output = toOutput({ code, coversSource: true }, '/app/A.vue', 'x');
    assert.deepEqual(output, { code: 'a\nb', coversSource: true, mappings: ';AAEA' });
  });

  test('KeepsTheLinesOfCodeWithoutAMap', () => {
    assert.equal(toOutput({ code: 'a\nb\nc' }, '/a.js', 'x\ny').mappings, 'AAAA;AACA;AAAA');
  });

  test('ChainsTwoMaps', () => assert.equal(chainMappings('AACA', 'AAAA;AAIA'), 'AAIA'));
});

describe('ConfigChanges', () => {
  test('LeadFromOneConfigurationToTheOther', () => {
    const leaf = fc.oneof(fc.integer(), fc.array(fc.string(), { maxLength: 2 }));
    const keys = (value) => fc.dictionary(fc.constantFrom('a', 'b', 'c'), value, { noNullPrototype: true });
    const config = keys(fc.oneof(leaf, keys(leaf)));
    const asJson = (value) => JSON.parse(JSON.stringify(value));
    fc.assert(
      fc.property(config, config, (before, after) =>
        assert.deepEqual(asJson(withChanges(before, changesOf(before, after))), asJson(after)),
      ),
      { seed: 14 },
    );
  });

  test('LeaveFunctionsAsTheyWere', () => {
    const before = { test: { onConsoleLog() {}, include: ['a'] } };
    const after = { test: { ...before.test, include: ['a', 'b'] } };
    assert.deepEqual(withChanges(before, changesOf(dataOf(before), dataOf(after))), after);
  });
});

describe('TsJestPreset', () => {
  test('IsTheSameUnderEachOfItsNames', () => {
    const transform = { '^.+\\.m?jsx?$': 'babel-jest', '^.+\\.m?tsx?$': ['ts-jest', { useESM: true }] };
    for (const name of ['ts-jest/presets/js-with-babel-esm', 'jsWithBabelESM', 'createJsWithBabelEsmPreset'])
      assert.deepEqual(tsJestPreset(name).transform, transform);
  });
});
