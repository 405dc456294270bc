import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import * as tmock from 'tmock';
import { captureFailures, describe, expectThat, test } from 'tmock';

const api: any = tmock;

function cases(name) {
  const text = readFileSync(new URL(`../verdicts/${name}.jsonl`, import.meta.url), 'utf8');
  const lines = text.trim().split('\n');
  assert.equal(lines.length, 400);
  return lines.map((line) => JSON.parse(line));
}

function build(spec) {
  if (!Array.isArray(spec)) return spec;
  const [name, ...operands] = spec;
  if (name === '_') return tmock._;
  return /^isSu(b|per)setOf$/.test(name) ? api[name](operands.map(build)) : api[name](...operands.map(build));
}

function passes(value, matcher) {
  return captureFailures(() => expectThat(value, matcher)).length === 0;
}

describe('GoogleTestVerdicts', () => {
  test('Containers', () => {
    const wrong = cases('containers').filter(
      ({ value, matcher, matches }) => passes(value, build(matcher)) !== matches,
    );
    assert.deepEqual(wrong, []);
  });

  test('Floats', () => {
    const wrong = cases('floats').filter(({ matcher, value, wanted, maxError, matches }) => {
      const operands = (maxError === undefined ? [wanted] : [wanted, maxError]).map(Number);
      return passes(Number(value), api[matcher](...operands)) !== matches;
    });
    assert.deepEqual(wrong, []);
  });
});
