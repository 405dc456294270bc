import assert from 'node:assert/strict';
import {
  addFailureAt,
  atLeast,
  atMost,
  barrier,
  between,
  calls,
  deepMock,
  defineCardinality,
  delegate,
  describe,
  doAll,
  doDefault,
  exactly,
  expectCall,
  fakeClock,
  getter,
  inSequence,
  invokeArgument,
  isEmpty,
  latch,
  mock,
  mockFn,
  onCall,
  returns,
  returnsArg,
  returnsRoundRobin,
  saveArg,
  sequence,
  setDefaultValue,
  spy,
  test,
  verifyAndClear,
} from 'tmock';
import { assertGolden } from '../support/golden.ts';

const wrong = (value): any => value;
const fresh = () => expectCall(mockFn('f'));

function cycle(close) {
  const [f, order] = [mockFn('f'), sequence()];
  const [first, , third] = [1, 2, 3].map((n) => expectCall(f).with(n).times(0).inSequence(order));
  close(first, third, order);
}

const misuses = {
  'expectCall on a plain function': () => expectCall(Math.max),
  'expectCall on the mock itself': () => expectCall(wrong(mock('bank'))),
  'expectCall on a result': () => expectCall(undefined),
  'onCall on a number': () => onCall(wrong(3)),
  'calls on a plain function': () => calls(Math.max),
  'verifyAndClear on a plain object': () => verifyAndClear({}),
  'a negative count': () => fresh().times(-1),
  'a fraction': () => exactly(1.5),
  'atLeast with text': () => atLeast(wrong('2')),
  'atMost with NaN': () => atMost(Number.NaN),
  'between(3, 1)': () => between(3, 1),
  'defineCardinality without a test': () => wrong(defineCardinality)('odd'),
  'times twice': () => fresh().times(1).times(2),
  'with twice': () => fresh().with(1).with(2),
  'willRepeatedly twice': () => fresh().willRepeatedly(returns(1)).willRepeatedly(returns(2)),
  'willOnce after willRepeatedly': () => fresh().willRepeatedly(returns(1)).willOnce(returns(2)),
  'a value as an action': () => fresh().willOnce(wrong(3)),
  'doDefault by default': () => onCall(mockFn()).willByDefault(doDefault()),
  'doDefault outside a call': () => doDefault()(),
  'an empty doAll': () => wrong(doAll)(),
  'a negative position': () => returnsArg(-1),
  'saveArg without a box': () => saveArg(0, wrong(undefined)),
  'invokeArgument on a number': () => invokeArgument(0)(3),
  'after a mock function': () => fresh().after(wrong(mockFn('g'))),
  'inSequence with a name': () => fresh().inSequence(wrong('boot')),
  'the block form with a sequence': () => inSequence(wrong('boot')),
  'after itself': () => cycle((first) => first.after(first)),
  'a cycle by after': () => cycle((first, third) => first.after(third)),
  'a cycle by a sequence': () => cycle((first, _third, order) => first.inSequence(order)),
  'a negative time': () => fresh().within(-1),
  'within twice': () => fresh().within(1).within(2),
  'an empty window': () => fresh().within(1).notBefore(2),
  'every without bounds': () => fresh().every({}),
  'every with min above max': () => fresh().every({ min: 2, max: 1 }),
  'mock of an arrow function': () => mock(wrong(() => {})),
  'mockFn with a body': () => mockFn(wrong(() => {})),
  'an unknown strictness': () => mockFn('f', { strictness: wrong('harsh') }),
  'delegate to nothing': () => delegate(mock('bank'), wrong(undefined)),
  'a default value that is no factory': () => setDefaultValue(mock(), wrong(0)),
  'spy on a missing method': () => spy(wrong({}), 'run'),
  'spy on a property': () => spy(wrong({ size: 1 }), 'size'),
  'spy on a frozen object': () => spy(Object.freeze({ run() {} }), 'run'),
  'getter of a missing property': () => getter(wrong({}), 'size'),
  'afterSettled with a promise': () => expectCall(mockFn()).afterSettled(wrong(Promise.resolve())),
  'until with a mock function': () => expectCall(mockFn()).until(wrong(mockFn('g'))),
  'until twice': () => {
    const end = expectCall(mockFn()).times(0);
    expectCall(mockFn()).until(end).until(end);
  },
  'an empty round robin': () => returnsRoundRobin([]),
  'a round robin without a list': () => returnsRoundRobin(wrong(1)),
  'deepMock of a class': () => deepMock(wrong(Map)),
  'deepMock with properties': () => deepMock('db', wrong({ url: 'x' })),
  'a matcher that was not called': () => expectCall(mockFn()).with({ rows: isEmpty }),
  'an action that was not called': () => expectCall(mockFn()).willOnce(doDefault),
  'addFailureAt without a line': () => addFailureAt('prices.csv', wrong('a negative price')),
  'a negative latch': () => latch(-1),
  'a barrier without a name': () => barrier().open(wrong(undefined)),
  'fakeClock with a bare time': () => fakeClock(wrong(0)),
  'fakeClock with no date': () => fakeClock({ now: 'soon' }),
  'advancing backwards': () => fakeClock().advance(-1),
  'fakeClock twice': () => fakeClock(),
};

describe('Misuse', () => {
  test('GetsAClearErrorAtItsLine', () => {
    const entries = Object.entries(misuses).map(([name, misuse]) => {
      let text = '';
      assert.throws(
        misuse,
        (error: Error) => {
          text = `${error.name}: ${error.message}`.replace(/\S*misuse\.test\.ts:\d+/g, 'FILE:LINE');
          return /misuse\.test\.ts/.test(error.stack!);
        },
        name,
      );
      return `# ${name}\n${text}\n`;
    });
    assertGolden('mock/misuse.txt', entries.join('\n'));
  });
});
