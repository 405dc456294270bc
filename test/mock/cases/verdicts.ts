// Replays gMock's recorded answers through the public API.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import * as tmock from 'tmock';
import { captureFailures, describe, expectCall, onCall, returns, sequence, test } from 'tmock';

const makers = { nice: tmock.niceMock, naggy: tmock.mock, strict: tmock.strictMock };
const prefixes = {
  ok: [],
  unexpected: ['Unexpected call'],
  excess: ['Excess call'],
  uninteresting: ['Uninteresting call'],
};
const api: any = tmock;

function build([name, ...operands]: any[]) {
  return name === '_' ? api._ : api[name](...operands.map((each) => (Array.isArray(each) ? build(each) : each)));
}

function declare(fn, step, sequences, declared) {
  const expectation = expectCall<any>(fn).with(...step.with.map(build));
  if (step.times) expectation.times(build(step.times));
  if (step.inSequence) expectation.inSequence(...step.inSequence.map((index) => sequences[index]));
  if (step.after) expectation.after(...step.after.map((index) => declared[index]));
  for (const value of step.willOnce ?? []) expectation.willOnce(returns(value));
  if ('willRepeatedly' in step) expectation.willRepeatedly(returns(step.willRepeatedly));
  if (step.retiresOnSaturation) expectation.retiresOnSaturation();
  return expectation;
}

function check(target, step, place) {
  let result;
  const found = captureFailures(() => {
    result = step.op === 'call' ? target[step.method](...step.args) : api[step.op](target);
  }).map(({ message }) => message.split(':')[0]);
  const wanted = step.op === 'call' ? prefixes[step.verdict] : Array(step.unsatisfied).fill('Unsatisfied expectation');
  assert.deepEqual({ place, result: result ?? null, found }, { place, result: step.result, found: wanted });
}

function replay({ mocks: kinds, steps }, line) {
  const mocks = kinds.map((kind) => makers[kind]());
  const sequences = [sequence(), sequence(), sequence()];
  const declared: unknown[] = [];
  for (const [index, step] of steps.entries()) {
    const target = mocks[step.mock];
    if (step.op === 'onCall')
      onCall<any>(target[step.method])
        .with(...step.with.map(build))
        .willByDefault(returns(step.returns));
    else if (step.op === 'expectCall') declared.push(declare(target[step.method], step, sequences, declared));
    else check(target, step, { line, index });
  }
}

describe('GoogleMockVerdicts', () => {
  test('AllAgree', { timeout: 60_000 }, () => {
    const lines = readFileSync('mocks.jsonl', 'utf8').trim().split('\n');
    assert.equal(lines.length, 400);
    for (const [index, line] of lines.entries()) replay(JSON.parse(line), index + 1);
  });
});
