import assert from 'node:assert/strict';
import {
  _,
  addEquality,
  captureFailures,
  describe,
  eq,
  expectEq,
  explainMatch,
  gt,
  lt,
  matches,
  ref,
  test,
} from 'tmock';

function equal(actual, expected) {
  const direct = captureFailures(() => expectEq(actual, expected)).length === 0;
  assert.equal(matches(eq(expected))(actual), direct, 'copying the expected value changed the verdict');
  return direct;
}

class Point {
  constructor(public x) {}
}
class Empty {}
class Secret {
  #value;
  constructor(value) {
    this.#value = value;
  }
  reveal() {
    return this.#value;
  }
}
class Money {
  #cents;
  currency = 'EUR';
  constructor(cents) {
    this.#cents = cents;
  }
  get cents() {
    return this.#cents;
  }
  get negated() {
    return new Money(-this.#cents);
  }
}
const states = new WeakMap();
class Closeted {
  constructor(value) {
    states.set(this, value);
  }
}
const tag = Symbol('tag');

function ring(value) {
  const node: any = { value };
  node.left = node;
  node.right = [node];
  return node;
}

/** Each makes equal values from equal numbers, and different values from different ones. */
const MAKERS = {
  Instance: (n) => new Point(n),
  SymbolKey: (n) => ({ [tag]: n }),
  NamedArrayField: (n) => Object.assign([1], { n }),
  Cycle: ring,
  Map: (n) => new Map([['k', { n }]]),
  MapWithObjectKeys: (n) =>
    new Map([
      [{ n }, 1],
      [{}, 2],
    ]),
  Set: (n) => new Set([{ n }, 'a']),
  Date: (n) => new Date(n),
  RegExp: (n) => new RegExp('a', n === 1 ? 'g' : 'i'),
  Boxed: (n) => Object(n),
  ErrorMessage: (n) => new Error(`${n}`),
  ErrorCause: (n) => new Error('x', { cause: { n } }),
  ErrorCode: (n) => Object.assign(new Error('x'), { code: n }),
  AggregateError: (n) => new AggregateError([new Error(`${n}`)]),
  DOMException: (n) => new DOMException('x', `Name${n}`),
  TypedArray: (n) => new Float64Array([NaN, n]),
  Buffer: (n) => Buffer.from([n]),
  ArrayBuffer: (n) => new Uint8Array([n]).buffer,
  DataView: (n) => new DataView(new Uint8Array([Math.random() * 256, n]).buffer, 1),
  URL: (n) => new URL(`https://example.com/${n}`),
  URLSearchParams: (n) => new URLSearchParams({ n }),
  Headers: (n) => new Headers({ n }),
  PrivateStateBehindGetters: (n) => new Money(n),
  NonEnumerableState: (n) => Object.defineProperty(new Empty(), 'n', { value: n }),
};

function nest(wrap, leaf) {
  let value = leaf;
  for (let depth = 0; depth < 20_000; depth++) value = wrap(value);
  return value;
}

describe('Equality', () => {
  for (const [name, make] of Object.entries(MAKERS))
    test(name, () => {
      assert.equal(equal(make(1), make(1)), true);
      assert.equal(equal(make(1), make(2)), false);
      assert.equal(equal([{ in: make(1) }], [{ in: make(2) }]), false);
    });

  test('IsStrict', () => {
    const unequal = [
      [1, '1'],
      [0, -0],
      [null, undefined],
      [{ a: undefined }, {}],
      [{ a: undefined }, { b: undefined }],
      [new Array(1), [undefined]],
      [new Point(1), { x: 1 }],
      [Object.create(null), {}],
      [Buffer.from([1]), new Uint8Array([1])],
      [new TypeError('x'), new RangeError('x')],
      [new Error('x', { cause: undefined }), new Error('x')],
      [new Set([{}, {}]), new Set([{}, []])],
      [() => {}, () => {}],
    ];
    for (const [one, other] of unequal) assert.deepEqual([equal(one, other), equal(other, one)], [false, false]);
    assert.ok(equal(NaN, NaN) && equal(new Date(NaN), new Date(NaN)) && equal(new Empty(), new Empty()));
    assert.ok(equal({ a: 1, b: 2 }, { b: 2, a: 1 }));
  });

  test('StateThatCannotBeSeenIsNotEqual', () => {
    const makers = [
      () => new Secret(1),
      () => new Closeted(1),
      () => new WeakMap(),
      () => new WeakRef(states),
      () => Promise.resolve(1),
      () => [1].values(),
      () => new Blob(['a']),
    ];
    for (const make of makers) {
      const value = make();
      assert.equal(equal({ value }, { value }), true);
      assert.equal(equal(value, make()), false);
      assert.match(explainMatch({ value }, { value: make() }), /\.value .*ref\(\).*addEquality\(/);
    }
  });

  test('AddEqualityCoversSubclassesAtAnyDepth', () => {
    class Token extends Secret {}
    class LongToken extends Token {}
    addEquality(Token, (one, other) => one.reveal() === other.reveal());
    assert.equal(equal([new LongToken(1)], [new Token(1)]), true);
    assert.equal(equal([new Token(1)], [new Token(2)]), false);
    assert.equal(equal(new Secret(1), new Secret(1)), false);
  });

  test('MatchersStandAnywhere', () => {
    const expected = {
      list: [gt(1)],
      map: new Map([[gt(1), lt(1)]]),
      set: new Set([_, gt(1)]),
      point: new Point(gt(1)),
    };
    const actual = (n) => ({ list: [2], map: new Map([[2, 0]]), set: new Set([n, 0]), point: new Point(2) });
    assert.equal(equal(actual(2), expected), true);
    assert.equal(equal(actual(1), expected), false);
    assert.equal(equal({}, { absent: _ }), false);
  });

  test('AFailedTrialLeavesNoAssumptionBehind', () => {
    const [one, other] = [{ n: 1 }, { n: 2 }];
    assert.equal(equal([new Set([one, { n: 2 }]), one], [new Set([other, { n: 1 }]), other]), false);
  });

  test('EqCopiesPlainDataAndRefDoesNot', () => {
    const make = () => ({
      list: [1],
      map: new Map([[1, [1]]]),
      date: new Date(0),
      bytes: Buffer.from([1]),
      url: new URL('https://example.com/a'),
      query: new URLSearchParams('a=1'),
      ring: ring(1),
    });
    const expected = make();
    const [copied, same] = [eq(expected), ref(expected)];
    expected.list.push(2);
    expected.map.get(1)!.pop();
    expected.date.setTime(1);
    expected.bytes[0] = 2;
    expected.url.pathname = '/b';
    expected.query.set('a', '2');
    expected.ring.value = 2;
    assert.deepEqual([make(), expected].map(matches(copied)), [true, false]);
    assert.deepEqual([make(), expected].map(matches(same)), [false, true]);
  });

  for (const [name, wrap] of Object.entries({
    Objects: (next) => ({ next }),
    Arrays: (next) => [next],
    Sets: (next) => new Set([next]),
  }))
    test(`${name}Nested20000Deep`, () => {
      assert.equal(matches(eq(nest(wrap, 1)))(nest(wrap, 1)), true);
      const [failure] = captureFailures(() => expectEq(nest(wrap, 1), nest(wrap, 2)));
      assert.ok(failure.message.length < 2000);
      assert.doesNotMatch(failure.message, /could not be checked/);
    });

  test('SharedPartsAreComparedOnce', () => {
    const diamond = (depth) => (depth === 0 ? [] : new Array(8).fill(diamond(depth - 1)));
    assert.equal(equal(diamond(11), diamond(11)), true);
    assert.equal(equal(diamond(60), diamond(60)), true);
  });
});
