import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { addPrinter, describe, gt, printValue, test } from 'tmock';
import { assertGolden } from '../support/golden.ts';

class Point {
  x = 1;
}
class Sealed {
  #secret = 1;
  peek() {
    return this.#secret;
  }
}
class Gauge {
  #level = 3;
  get level() {
    return this.#level;
  }
}
class Inspected {
  [inspect.custom](_depth, options, print) {
    return `Inspected<${print(options.stylize('x', 'special'))}>`;
  }
}
class Broken {
  id = 1;
  [inspect.custom]() {
    throw new Error('no ink');
  }
}

describe('PrintValue', () => {
  test('PrintsEachKindAsPinned', () => {
    const cyclic: any = { name: 'loop' };
    cyclic.self = cyclic;
    const revoked = Proxy.revocable({}, {});
    revoked.revoke();
    const values = [
      [undefined, null, -0, 1n, NaN, Symbol('s')],
      ["it's", 'a\tb\r\n', '\u00a0\u200b\u001b[0m\ud800', 'é😀'],
      ['x'.repeat(300)],
      Object.assign(new Array(2), { 1: 'b', extra: true }),
      Array.from({ length: 1000 }, (_, index) => index),
      { plain: 1, 'not plain': 2, [Symbol('key')]: 3 },
      [new Point(), Object.create(null), new Sealed(), new Gauge()],
      [new Map([[{ k: 1 }, new Set([1])]]), new Set(), new WeakMap(), Promise.resolve()],
      [new Date(0), new Date(NaN), /a/g, Object(1)],
      Object.assign(new TypeError('two\nlines', { cause: new Error('inner') }), { code: 'E_X' }),
      [new Uint8Array([1]), new ArrayBuffer(2), Buffer.from('a')],
      [new URL('https://example.com/a?b'), new URLSearchParams('a=1')],
      [Point, Math.max],
      cyclic,
      [[[[[[[[[1]]]]]]]]],
      { total: gt(0) },
      [new Inspected(), new Broken(), revoked.proxy],
      {
        get trap() {
          throw new RangeError('sprung');
        },
      },
    ];
    assertGolden('printed-values.txt', `${values.map(printValue).join('\n')}\n`);
  });

  test('AddPrinterWinsAtAnyDepthAndCoversSubclasses', () => {
    class Price extends Inspected {}
    class Discount extends Price {}
    addPrinter(Price, () => '€3');
    assert.equal(printValue({ prices: [new Discount()] }), '{ prices: [€3] }');
  });

  test('AStringReadsBackAsItselfOnOneLine', () => {
    const readsBack = (text) => {
      const literal = printValue(text);
      return !/[\p{Cc}\u2028\u2029]/u.test(literal) && new Function(`return ${literal}`)() === text;
    };
    const unit = fc.oneof(
      fc.constantFrom("'", '"', '\\', '\n', '\ud800'),
      fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
    );
    fc.assert(fc.property(fc.string({ unit }), readsBack), { seed: 5, numRuns: 500 });
  });

  test('AWideAndDeepValueStaysShort', () => {
    const wide = (depth) => (depth === 0 ? 'x'.repeat(1000) : new Array(100).fill(wide(depth - 1)));
    for (const depth of [1, 5, 50]) assert.ok(printValue(wide(depth)).length < 1500);
  });
});
