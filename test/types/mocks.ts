import {
  _,
  assignArg,
  atLeast,
  barrier,
  calls,
  deepMock,
  delegate,
  doAll,
  doDefault,
  eventually,
  expectCall,
  getter,
  gt,
  hasSubstr,
  ignoreResult,
  inSequence,
  invokeArgument,
  mock,
  mockFn,
  niceMock,
  onCall,
  rejects,
  resolves,
  returns,
  returnsArg,
  returnsNew,
  returnsRoundRobin,
  saveArg,
  sequence,
  setDefaultValue,
  setter,
  spy,
  strictMock,
  throws,
  truly,
  withArgs,
} from 'tmock';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function same<A, B>(proof: Same<A, B>): void;

interface Shop {
  name: string;
  price(sku: string, count: number): number;
  state(): 'open' | 'closed';
  tags(): string[];
  pair(): [number, string];
  flag(on: boolean): boolean;
  order(line: { sku: string; count: number }): Promise<{ id: number; status: 'paid' | 'due' }>;
  flush(): Promise<void>;
  close(): void;
  greet(name: string, title?: string): string;
  log(level: number, ...words: string[]): void;
  load(key: string, done: (error: Error | null, value?: number) => void): void;
  fill(out: { size: number; label: string }): boolean;
  first<T>(items: T[]): T;
  keyed<K extends 'a' | 'b'>(key: K): K;
  find(id: number): string;
  find(name: string, exact: boolean): number;
  find(): null;
  onClose?(code: number): void;
}
const shop = mock<Shop>('shop', { name: 'corner' });
same<typeof shop, Shop>(true);
mock<Shop>({ name: 'corner' });
// @ts-expect-error a property of the wrong type
mock<Shop>('shop', { name: 1 });
// @ts-expect-error not a function
expectCall(shop.name);
// @ts-expect-error no such method
expectCall(shop.missing);

// Arguments
expectCall(shop.price).with('a', 1);
expectCall(shop.price).with(hasSubstr('a'), gt(0));
expectCall(shop.price).with(
  _,
  truly((count) => count.toFixed() === '1'),
);
expectCall(shop.order).with({ sku: hasSubstr('a'), count: gt(0) });
expectCall(shop.price).withArgs(truly(([sku, count]) => sku.length === count));
expectCall(shop.flag).with(true).willOnce(returns(false));
// @ts-expect-error wrong type
expectCall(shop.price).with(1, 1);
// @ts-expect-error a matcher of the wrong type
expectCall(shop.price).with('a', hasSubstr('a'));
// @ts-expect-error too few
expectCall(shop.price).with('a');
// @ts-expect-error too many
expectCall(shop.price).with('a', 1, 2);
// @ts-expect-error wrong type inside
expectCall(shop.order).with({ sku: 1, count: 1 });
// @ts-expect-error the same for onCall
onCall(shop.price).with(1, 1);

// Optional and rest parameters, and optional methods
expectCall(shop.greet).with('a');
expectCall(shop.greet).with('a', undefined);
expectCall(shop.greet).with('a', hasSubstr('Dr'));
expectCall(shop.log).with(1);
expectCall(shop.log).with(1, 'a', hasSubstr('b'), _);
expectCall(shop.onClose).with(1);
// @ts-expect-error wrong optional
expectCall(shop.greet).with('a', 1);
// @ts-expect-error wrong rest
expectCall(shop.log).with(1, 'a', 2);
// @ts-expect-error wrong argument of an optional method
expectCall(shop.onClose).with('1');

// Results
expectCall(shop.price)
  .willOnce(returns(1))
  .willRepeatedly((sku, count) => sku.length * count);
expectCall(shop.state).willOnce(returns('open'));
expectCall(shop.tags).willOnce(returns([]));
expectCall(shop.pair).willOnce(returns([1, 'a']));
expectCall(shop.close).willOnce(returns());
expectCall(shop.price).willOnce(throws(new Error())).willOnce(doDefault());
onCall(shop.state).willByDefault(returns('closed'));
// @ts-expect-error wrong result
expectCall(shop.price).willOnce(returns('1'));
// @ts-expect-error no result
expectCall(shop.price).willOnce(returns());
// @ts-expect-error not one of the literals
expectCall(shop.state).willOnce(returns('ajar'));
// @ts-expect-error a value is not an action
expectCall(shop.price).willOnce(1);
// @ts-expect-error wrong parameter
expectCall(shop.price).willOnce((sku: number) => sku);
// @ts-expect-error wrong result by default
onCall(shop.price).with(_, _).willByDefault(returns('1'));

// Async methods
expectCall(shop.order)
  .willOnce(resolves({ id: 1, status: 'paid' }))
  .willOnce(rejects(new Error()));
expectCall(shop.order).willOnce(async ({ count }) => ({ id: count, status: 'due' }));
expectCall(shop.flush).willOnce(resolves()).willOnce(resolves(undefined));
// @ts-expect-error not a promise
expectCall(shop.order).willOnce(returns({ id: 1, status: 'paid' }));
// @ts-expect-error wrong value
expectCall(shop.order).willOnce(resolves({ id: '1', status: 'paid' }));
// @ts-expect-error not async
expectCall(shop.price).willOnce(resolves(1));
// @ts-expect-error not async
expectCall(shop.price).willOnce(rejects(new Error()));

// Overloads
expectCall(shop.find).with(1).willOnce(returns('a'));
expectCall(shop.find)
  .with('a', true)
  .willOnce((name) => name.length);
expectCall(shop.find).with(hasSubstr('a'), _).willOnce(returns(1));
expectCall(shop.find).with().willOnce(returns(null));
expectCall(shop.find).times(2).willOnce(returns('a')).willOnce(returns(1));
expectCall(shop.find).willOnce((id: number) => String(id));
onCall(shop.find).with(gt(1)).willByDefault(returns('a'));
// @ts-expect-error fits no overload
expectCall(shop.find).with(1, true);
// @ts-expect-error the result of another overload
expectCall(shop.find).with(1).willOnce(returns(1));
// @ts-expect-error the result of none
expectCall(shop.find).willOnce(returns(true));

// Generics
expectCall(shop.first).with([1]).willOnce(returns(1));
expectCall(shop.first<string>)
  .with(['a'])
  .willOnce((items) => items.join());
expectCall(shop.keyed).with('a').willOnce(returnsArg(0));
// @ts-expect-error outside the constraint
expectCall(shop.keyed).with('c');
// @ts-expect-error not the chosen type
expectCall(shop.first<string>).willOnce(returns(1));
interface Store<T> {
  put(item: T): T[];
}
expectCall(mock<Store<Date>>().put)
  .with(new Date())
  .willOnce(returns([new Date()]));
// @ts-expect-error not the interface's type argument
expectCall(mock<Store<Date>>().put).with('today');
export function expectPut<T>(store: Store<T>, item: T) {
  expectCall(store.put)
    .with(item)
    .willOnce(returns([item]));
}

// Action helpers
const count: { value?: number } = {};
const sku = { value: '' };
expectCall(shop.price).willOnce(returnsArg(1));
expectCall(shop.price).willOnce(doAll(saveArg(0, sku), saveArg(1, count), (name) => name.length, returns(1)));
expectCall(shop.price).willOnce(doAll(returns('ignored'), returnsArg(1)));
expectCall(shop.state).willOnce(doAll(() => {}, returns('open')));
expectCall(shop.price).willOnce(withArgs([1, 0], (n, text) => n + text.length));
expectCall(shop.price).willOnce(withArgs([1], Math.abs));
expectCall(shop.load).willOnce(invokeArgument(1, null, 3));
expectCall(shop.load).willOnce(doAll(saveArg(0, sku), invokeArgument(1, new Error())));
expectCall(shop.load).willOnce(ignoreResult((key) => key.length));
expectCall(shop.fill).willOnce(doAll(assignArg(0, { size: 3 }), returns(true)));
expectCall(mockFn<() => Date>()).willOnce(returnsNew(Date, '2020-01-01'));
expectCall(mockFn<() => Map<string, number>>()).willOnce(returnsNew(Map<string, number>));
// @ts-expect-error that argument is text
expectCall(shop.price).willOnce(returnsArg(0));
// @ts-expect-error the last action gives the result
expectCall(shop.price).willOnce(doAll(returns(1), returns('1')));
// @ts-expect-error the box is for numbers
expectCall(shop.load).willOnce(saveArg(0, count));
// @ts-expect-error the callback takes a number
expectCall(shop.load).willOnce(invokeArgument(1, null, '3'));
// @ts-expect-error the field is a number
expectCall(shop.fill).willOnce(doAll(assignArg(0, { size: '3' }), returns(true)));
// @ts-expect-error that argument is text
expectCall(shop.price).willOnce(withArgs([0], Math.abs));
// @ts-expect-error the result is needed
expectCall(shop.price).willOnce(ignoreResult(returns(1)));

// Classes
abstract class Account {
  #balance = 0;
  private audit: string[] = [];
  protected constructor(readonly id: string) {}
  abstract withdraw(amount: number): boolean;
  get balance(): number {
    return this.#balance + this.audit.length;
  }
}
class Box<T> {
  constructor(private item: T) {}
  take(): T {
    return this.item;
  }
}
const account = strictMock(Account, { id: 'a' });
same<typeof account, Account>(true);
expectCall(account.withdraw).with(gt(0)).willOnce(returns(true));
expectCall(niceMock<Box<number>>(Box).take).willOnce(returns(1));
expectCall(mock(Box<string>).take).willOnce(returns('a'));
expectCall(getter(account, 'balance')).willOnce(returns(1));
expectCall(setter(shop, 'name')).with(hasSubstr('a'));
// @ts-expect-error private
account.audit;
// @ts-expect-error wrong result
expectCall(getter(account, 'balance')).willOnce(returns('1'));
// @ts-expect-error no such property
getter(account, 'missing');

// Spies, delegates and the rest
expectCall(spy(Math, 'max')).with(1, 2).willOnce(returns(3));
// @ts-expect-error not a method
spy(Math, 'PI');
delegate(shop, { price: () => 1 });
delegate(shop.price, (name) => name.length);
// @ts-expect-error wrong result
delegate(shop, { price: () => '1' });
setDefaultValue(shop, () => 0);
// @ts-expect-error wrong result
setDefaultValue(shop.price, () => '0');
const priced = calls(shop.price);
same<typeof priced, [sku: string, count: number][]>(true);

const check = mockFn('check');
const started = expectCall(check).with('any', 1).times(atLeast(1)).inSequence(sequence());
expectCall(shop.close)
  .after(started, [expectCall(shop.find).with(1)])
  .notBefore(1)
  .within(2)
  .every({ max: 1 });
// @ts-expect-error not an expectation
expectCall(shop.close).after(shop.price);
export const met: Promise<boolean> = inSequence(() => expectCall(shop.close)).satisfied();

eventually(async () => 1, gt(0));
// @ts-expect-error the value is a number
eventually(() => 1, 'one');
// @ts-expect-error not one of its events
barrier<'up' | 'down'>().open('left');

// Clients
interface Query<T> extends Promise<T> {
  explain(): string;
}
type Exact<T, Allowed> = { [Key in keyof T]: Key extends keyof Allowed ? T[Key] : never };
type Selection = { where: { id: number }; select?: { name?: boolean } };
type Row<T> = T extends { select: object } ? { name: string } : { id: number; name: string };
interface Client {
  user: { find<T extends Selection>(query: Exact<T, Selection>): Query<Row<T> | null>; count(): Query<number> };
  admin?: { purge?(days: number): void };
}
const client = deepMock<Client>('client', { strictness: 'strict' });
same<typeof client, Client>(true);
const found = expectCall(client.user.find)
  .with({ where: { id: gt(0) } })
  .willOnce(resolves({ id: 1, name: 'Ada' }))
  .willOnce(async () => null);
expectCall(client.admin?.purge).with(1).afterSettled(found, [started]).every({ max: 1 }).until(found);
delegate(client, { user: { count: mockFn<() => Query<number>>() } });
expectCall(shop.state).willRepeatedly(returnsRoundRobin(['open', 'closed']));
// @ts-expect-error wrong argument
expectCall(client.user.find).with({ where: { id: '1' } });
// @ts-expect-error wrong result
expectCall(client.user.count).willOnce(resolves('1'));
// @ts-expect-error wrong argument of an optional member
expectCall(client.admin?.purge).with('1');
// @ts-expect-error not one of the literals
expectCall(shop.state).willRepeatedly(returnsRoundRobin(['open', 'ajar']));

const makeBox = mockFn<typeof Box<number>>('Box');
expectCall(makeBox)
  .with(1)
  .willOnce(returns(new Box(1)));
// @ts-expect-error wrong argument of a constructor
expectCall(makeBox).with('1');
