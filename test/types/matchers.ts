import {
  _,
  allOf,
  anyOf,
  args,
  containerEq,
  contains,
  defineMatcher,
  doubleNear,
  type Expected,
  each,
  elementsAre,
  eq,
  expectThat,
  explainMatch,
  field,
  fields,
  gt,
  hasSubstr,
  instanceOf,
  isEmpty,
  isError,
  isNull,
  isSubsetOf,
  key,
  lt,
  type Matcher,
  matches,
  ne,
  not,
  notNull,
  optional,
  pair,
  pointwise,
  property,
  ref,
  resultOf,
  sizeIs,
  startsWith,
  truly,
  unorderedElementsAre,
  whenSorted,
  whenSortedBy,
} from 'tmock';

interface Line {
  sku: string;
  price: number;
  note?: string;
}
class Cart {
  private secret = 1;
  lines: Line[] = [];
  total(): number {
    return this.secret;
  }
}
type Json = string | number | null | Json[] | { [key: string]: Json };
declare const line: Line;
declare const lines: Line[];
declare const frozen: readonly number[];
declare const cart: Cart;
declare const maybe: Line | undefined;
declare const amount: number | undefined;
declare const stock: Map<string, Line>;
declare const state: 'open' | 'shut';
declare const shape: { kind: 'dot' } | { kind: 'box'; side: number };
declare const mystery: unknown;
declare const loose: any;
declare const anObject: object;
declare const json: Json;
declare const call: [string, number, number];
declare const flag: boolean;

expectThat(3, 4);
expectThat(3, allOf(gt(1), lt(5), not(4), _));
expectThat(flag, anyOf(true, false));
expectThat(amount, gt(0));
expectThat(amount, optional(gt(0)));
expectThat(amount, anyOf(undefined, gt(0)));
expectThat(state, anyOf('open', startsWith('s')));
expectThat(shape, { kind: 'box', side: gt(0) });
expectThat(shape, fields({ side: 1 }));
expectThat(line, { sku: hasSubstr('a'), price: truly((price) => price.toFixed() === '1') });
expectThat(line, eq({ sku: 'a', price: gt(0) }));
expectThat(line, ref(line));
expectThat(maybe, notNull());
expectThat(maybe, field('price', gt(0)));
expectThat(maybe, optional(fields({ price: 1 })));
expectThat(
  maybe,
  truly((value) => value?.price === 1),
);
expectThat(lines, [{ sku: _, price: gt(0) }]);
expectThat(lines, each(field('price', gt(0))));
expectThat(lines, contains(fields({ sku: 'a', note: optional('x') })));
expectThat(lines, contains(fields({ sku: 'a' })).times(gt(1)));
expectThat(lines, each(truly((item) => item.price > 0)));
expectThat(lines, allOf(sizeIs(2), not(isEmpty()), unorderedElementsAre(line, field('sku', 'a'))));
expectThat(
  lines,
  whenSortedBy((one, other) => one.price - other.price, elementsAre(line)),
);
expectThat(frozen, whenSorted([1, gt(1)]));
expectThat(frozen, whenSorted(elementsAre(1, gt(1))));
expectThat(frozen, isSubsetOf([1, gt(1)]));
expectThat(frozen, containerEq([1, 2]));
expectThat(frozen, pointwise(doubleNear(0.1), [1, 2]));
expectThat(
  frozen,
  pointwise(
    truly(([one, other]) => one < other.length),
    ['a'],
  ),
);
expectThat([], isEmpty());
expectThat('text', allOf(sizeIs(4), hasSubstr('x')));
expectThat(stock, contains(pair('a', field('price', 1))));
expectThat(stock, each(key(startsWith('a'))));
expectThat(stock, new Map([['a', { sku: 'a', price: gt(0) }]]));
expectThat({ deep: { set: new Set([1]), at: new Date() } }, { deep: { set: new Set([gt(0)]), at: lt(new Date()) } });
expectThat(cart, allOf(instanceOf(Cart), property('total', gt(0)), fields({ lines: isEmpty() })));
expectThat(
  cart,
  resultOf((value) => value.lines.length, gt(0)),
);
expectThat(call, ['a', gt(0), _]);
expectThat(call, args([1, 2], lt()));
expectThat(call, args([2, 0], [1, hasSubstr('a')]));
expectThat(mystery, allOf(hasSubstr('a'), field('any', 1), fields({ any: gt(1) }), each(3), isError(Error)));
expectThat(mystery, { any: gt(1) });
expectThat(loose, allOf(field('any', 1), fields({ any: gt(1) }), each(field('a', 1)), pair(1, 2)));
expectThat(anObject, fields({ any: 1 }));
expectThat(json, { a: [gt(1), isNull()] });

const isEven = defineMatcher('is even', (value: number) => value % 2 === 0);
const cheap: Matcher<Line> = field('price', lt(5));
const unanchored = fields({ price: gt(0) });
expectThat(frozen, each(isEven));
expectThat(lines, each(allOf(cheap, unanchored)));
export const filtered: Line[] = lines.filter(matches(cheap)).filter(matches(field('price', 1)));
export const reason: string = explainMatch(each(gt(0)), [1]);
export const same = <T>(one: T, other: T, expected: Expected<T>) => expectThat(one, other) && expectThat(one, expected);

// @ts-expect-error a text matcher on a number
expectThat(3, hasSubstr('a'));
// @ts-expect-error a value of another type
expectThat(3, 'a');
// @ts-expect-error not a member of the union
expectThat(state, 'ajar');
// @ts-expect-error a number's bound on text
expectThat('a', gt(1));
// @ts-expect-error inside eq
expectThat(3, eq('a'));
// @ts-expect-error inside ne
expectThat(3, ne('a'));
// @ts-expect-error inside a composite
expectThat(3, not(anyOf(1, hasSubstr('a'))));
// @ts-expect-error inside a literal
expectThat(line, { sku: gt(1), price: 1 });
// @ts-expect-error a missing field
expectThat(line, { sku: 'a' });
// @ts-expect-error an unknown field
expectThat(line, field('cost', 1));
// @ts-expect-error an unknown field
expectThat(line, fields({ cost: 1 }));
// @ts-expect-error deep inside containers
expectThat(lines, each(field('price', hasSubstr('a'))));
// @ts-expect-error an element of another type
expectThat(frozen, elementsAre(1, 'a'));
// @ts-expect-error an element of another type
expectThat(frozen, contains('a'));
// @ts-expect-error not iterable
expectThat(3, isEmpty());
// @ts-expect-error a key of another type
expectThat(stock, contains(key(1)));
// @ts-expect-error a result of another type
expectThat(cart, property('total', 'a'));
// @ts-expect-error a picked item of another type
expectThat(call, args([0], [1]));
// @ts-expect-error the user's matcher keeps its type
expectThat('a', isEven);
// @ts-expect-error a matcher that was not called
expectThat(lines, isEmpty);
// @ts-expect-error a promise that was not awaited
expectThat(Promise.resolve(1), gt(0));
// @ts-expect-error a generic matcher inside a literal
expectThat(line, { sku: 'a', price: not('a') });
// @ts-expect-error a generic matcher deep inside a literal
expectThat({ order: { lines } }, { order: { lines: each(field('cost', 1)) } });
// @ts-expect-error a generic matcher inside an array literal
expectThat(lines, [field('cost', 1)]);
expectThat({ order: { lines } }, { order: { lines: each(truly((item) => item.price > 0)) } });
expectThat(lines, [truly((item) => item.price > 0), { sku: 'a', price: truly((price) => price > 0) }]);
expectThat(maybe, { sku: 'a', price: truly((price) => price > 0) });
// @ts-expect-error a function is not any object
expectThat(() => 1, 3);
