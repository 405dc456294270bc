/** Each body, with the major versions under which it passes. */
export const BEHAVIOURS: Record<string, [passesUnder: string, body: string]> = {
  ResetKeepsTheOriginal: ['345', 'const o = { f: () => 1 }; vi.spyOn(o, "f").mockReset(); expect(o.f()).toBe(1)'],
  ResetKeepsTheFirstImplementation: ['345', 'expect(vi.fn(() => 1).mockReset()()).toBe(1)'],
  RestoreAllForgetsCalls: ['23', 'const f = vi.fn(); f(); vi.restoreAllMocks(); expect(f).not.toHaveBeenCalled()'],
  NewOnAnArrow: ['23', 'const A = vi.fn(() => ({ a: 1 })); expect(new A().a).toBe(1)'],
  NewOnAClass: ['45', 'const A = vi.fn(class { a = 1 }); expect(new A().a).toBe(1)'],
  ClassKeepsItsMethods: ['5', 'const A = vi.fn(class { a() { return 1 } }); expect(new A().a()).toBe(1)'],
  MockIsCalledSpy: ['23', 'expect(vi.fn().getMockName()).toBe("spy")'],
  AutomockedInstance: [
    '2345',
    'const a = new Till(); Till.prototype.sum.mockReturnValue(7); expect([a.sum(), open()]).toEqual([7, undefined]); expect(a.sum).toHaveBeenCalledOnce()',
  ],
  CallsTheKeptMock: ['2345', 'kept()'],
  KeepsCallsOfEarlierTests: ['234', 'expect(kept).toHaveBeenCalled()'],
  EmptyTextMatchesAnyError: ['5', 'expect(() => { throw new Error("a") }).toThrow("")'],
  ErrorsOfTwoNamesAreEqual: ['2', 'expect(new TypeError("a")).toEqual(new Error("a"))'],
  ErrorsOfTwoNamesAreStrictlyEqual: ['', 'expect(new TypeError("a")).toStrictEqual(new Error("a"))'],
  ErrorsOfTwoClassesAreEqual: ['245', 'expect(new (class extends Error {})("a")).toEqual(new Error("a"))'],
  ThrowsAnErrorOfAnotherName: ['2', 'expect(() => { throw new TypeError("a") }).toThrow(new Error("a"))'],
  FakesPerformance: [
    '345',
    'const real = performance.now; vi.useFakeTimers(); const fake = performance.now; vi.useRealTimers(); expect(fake).not.toBe(real)',
  ],
  LeavesAnAssertionUnawaited: ['234', 'expect(Promise.resolve(1)).resolves.toBe(1)'],
  ExitThrows: ['2345', 'expect(() => process.exit(3)).toThrow(`process.exit unexpectedly called with "3"`)'],
  SpiesOnABuiltinsNamespace: ['', 'vi.spyOn(osNamespace, "homedir")'],
  SpiesOnABuiltin: ['2345', 'vi.spyOn(osNamespace.default, "homedir").mockRestore()'],
  ListsExportsAsDeclared: ['2345', 'expect(Object.keys(ordered).join()).toBe("z,m,default,b,y,a")'],
  KeepsTheFakeClock: [
    '23',
    'vi.useFakeTimers(); setTimeout(() => {}); vi.useFakeTimers(); const count = vi.getTimerCount(); vi.useRealTimers(); expect(count).toBe(1)',
  ],
  ImportsCommonJsInAnEsPackage: ['2345', 'expect([old.size, old.default]).toEqual([1, { size: 1 }])'],
  HasSequential: ['234', 'expect(test.sequential).toBeDefined()'],
  ListenerGetsTheContext: ['345', 'onTestFinished((given) => void expect(given.task).toBeDefined())'],
};

export const MAJORS = {
  'till.js': 'export class Till { sum() { return 1; } }\nexport const open = () => 1;',
  'ordered.ts': `export const z = 1; const m = 2; export { m }; export default 3; export function b() {} export * from './more.js';`,
  'old.js': 'module.exports = { size: 1 };',
  'more.js': 'export const y = 1, a = 2;',
  'm.test.js': `import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
    import * as osNamespace from 'node:os';
    import * as old from './old.js';
    import * as ordered from './ordered.ts';
    import { open, Till } from './till.js';
    vi.mock('./till.js');
    const kept = vi.fn();
    if (import.meta.env.HAS_WHEN) test('When', () => {
      const price = vi.fn(() => 'usual');
      const chain = vi.when(price).calledWith('tea').thenReturn(2).thenReturnOnce(1).calledWith(expect.any(Number)).thenThrow(new Error('no'));
      expect([price('tea'), price('tea'), price('gin')]).toEqual([1, 2, 'usual']);
      expect(chain).not.toHaveBeenExhausted();
      expect(() => price(7)).toThrow('no');
      expect(chain).toHaveBeenExhausted();
    });
    ${Object.entries(BEHAVIOURS)
      .map(([name, [, body]]) => `test('${name}', () => { ${body}; });`)
      .join('\n')}
    describe('Unawaited', () => {
      let isReady = false;
      beforeEach(() => void (async () => { for (let turn = 0; turn < 6; turn++) await 0; isReady = true; })());
      test('SetUp', () => expect(isReady).toBe(true));
      test('Assertion', () => { expect.assertions(1); Promise.resolve().then().then(() => expect(1).toBe(1)); });
    });
    test('NoBody');
    test('Blocks', () => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 600), 500);
    test.fails('FailsByAnUncaughtError', () => new Promise((resolve) => setTimeout(() => { setTimeout(resolve); throw new Error('no'); })));
    test.each\`\n a b | c\n \${1} | \${2}\n \${3}\`('Row', ({ ab }) => expect(ab).toBe(1));
    test('CallsDone', (done) => done());
    test.each([{ a: 'x', b: { c: [1] } }])('Title $a $b %$', () => {});`,
  'empty.test.js': `import { describe, test } from 'vitest';
    describe('Nothing', () => {});
    describe.skip('Later', () => {});
    test('Beside', () => {});`,
  'set.test.js': `import { test } from 'vitest';\ntest.each(new Set([1]))('Row', () => {});`,
  'only.test.js': `import { describe, test } from 'vitest';
    describe.only('Focused', () => { test('Beside', () => {}); test.only('Inner', () => {}); });`,
  'options.test.js': `import { test } from 'vitest';\ntest('Last', () => {}, { retry: 1 });`,
  'nested.test.js': `import { test, vi } from 'vitest';\ntest('Mocks', () => {\n  vi.mock('./till.js');\n});`,
  'dist/built.test.js': `import { test } from 'vitest';\ntest('InDist', () => {});`,
  '.hidden/dot.test.js': `import { test } from 'vitest';\ntest('InDotFolder', () => {});`,
  'other_test.js': 'throw new Error("This is no test file to Vitest.");',
};
