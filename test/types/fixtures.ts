import {
  anyOf,
  bools,
  combine,
  type Environment,
  exitedWithCode,
  expectExit,
  Fixture,
  hasSubstr,
  instantiate,
  instantiateTyped,
  killedBySignal,
  provided,
  suite,
  suitePattern,
  typedSuite,
} from 'tmock';

class Plain extends Fixture {
  items: number[] = [];
  static override async setUpSuite() {}
  override async setUp() {
    await super.setUp();
  }
}
suite(Plain, { timeout: 1 }, (test) => {
  test('Typed', ({ items }, t) => items.push(t.iteration));
  test.each([[1, 'a']])('Rows', ({ items }, n, text) => items.push(n, text.length));
  test('This', function () {
    this.items.push(1);
  });
  // @ts-expect-error: no such member
  test('Wrong', ({ missing }) => missing);
});

class Sized extends Fixture<number> {}
// @ts-expect-error: this fixture needs a parameter
suite(Sized, () => {});
const sized = suitePattern(Sized, (test) => test('Param', ({ param }) => param.toFixed()));
instantiate('A', sized, new Set([1]), { name: (n, index) => n.toFixed(index) });
// @ts-expect-error: a parameter of the wrong type
instantiate('B', sized, ['1']);

class Paired extends Fixture<['a' | 'b', boolean]> {}
const paired = suitePattern(Paired, () => {});
instantiate('A', paired, combine(['a', 'b'], bools()));
// @ts-expect-error: the wrong order
instantiate('B', paired, combine(bools(), ['a']));

class Made extends Fixture<new () => { size: number }> {}
class Small {
  size = 1;
}
class Large {
  size = 2;
  spare = true;
}
typedSuite(Made, { Small, Large }, (test) => test('Param', ({ param }) => new param().size));
const made = suitePattern(Made, () => {});
instantiateTyped('A', made, [Small, Large], { name: (type) => type.name });
// @ts-expect-error: a Date has no size
instantiateTyped('B', made, [Date]);

void expectExit(() => {}, anyOf(exitedWithCode(1), killedBySignal('SIGABRT')), hasSubstr('a'));
void expectExit(
  () => {},
  ({ code }) => code === 1,
);
// @ts-expect-error: a bare code
void expectExit(() => {}, 1);

provided<{ port: number }>().port.toFixed();
provided<number>('port').toFixed();
export default { setUp: ({ signal }) => ({ aborted: signal.aborted }) } satisfies Environment;
