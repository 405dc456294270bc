// All that differs between the runners whose tests use common/. Each runner's folder supplies one `Rules`.
import type { Tester } from '@vitest/expect';
import type { Plugins } from '@vitest/pretty-format';
import type * as Spies from '@vitest/spy';
import type { Mock } from '@vitest/spy';
import type { AnyFunction } from '../../scope/site.ts';

export type BodyRole = 'test' | 'todo' | 'describe' | 'hook';

export interface Rules {
  readonly suite: SuiteRules;
  readonly hooks: HookRules;
  readonly parameters: ParameterRules;
  readonly tables: TableRules;
  readonly expect: ExpectRules;
  readonly snapshots: SnapshotRules;
  /** For the timers that the configuration fakes. The runner's own object passes its rules itself. */
  readonly timers: TimerRules;
  /** What this release of the runner leaves real, unless asked to fake it. */
  readonly unfaked?: readonly string[];
  /** Asking for fake timers while they are fake changes nothing. */
  readonly keepsFakeClock?: boolean;
  /** Evaluates the library of mock functions, if it is not the usual one. */
  spyLibrary?(): SpyLibrary;
  /** Applies the configuration in place of common/, and gives the exports that stand in for compat's own in the file. */
  begin?(): object | undefined;
  /** Runs when the file imports compat's own exports beside those. */
  onOwnApi?(): void;
  /** Checks what a declaration was given, and gives the body that is to run. `rowLength` arguments come from a table. */
  adaptBody?(role: BodyRole, body: AnyFunction | undefined, rowLength: number): AnyFunction | undefined;
}

export type SpyLibrary = Pick<
  typeof Spies,
  'fn' | 'spyOn' | 'createMockInstance' | 'clearAllMocks' | 'resetAllMocks' | 'restoreAllMocks'
>;

export interface SuiteRules {
  /** A `describe` body runs only when the code around it has finished. */
  readonly defersBody: boolean;
  /** A `describe` body gets `test` as its argument. */
  readonly passesTest: boolean;
  /** A `describe` that declares no test fails its file, unless it is skipped. One that throws leaves the file no test. */
  readonly checksTree?: boolean;
  /** An `only` inside an `only` takes its place. */
  readonly narrowsOnly?: boolean;
  /** A test without a body passes, and is no `todo`. */
  readonly passesWithoutBody?: boolean;
  /** `DISABLED_` in a name disables nothing. */
  readonly hasPlainNames?: boolean;
  readonly ignoresUnknownOptions?: boolean;
  /** An object of options may only come before the body. */
  readonly refusesOptionsLast?: boolean;
  /** There is no `.sequential`, and the option of that name means nothing. */
  readonly lacksSequential?: boolean;
  /** A function as the condition of a retry is dropped, so that every failure is retried. */
  readonly dropsRetryFunctions?: boolean;
  /** `extend` checks at once what each fixture needs, and in which scope. */
  readonly checksFixtures?: boolean;
  /** A test or a hook times out only while it waits. */
  readonly allowsBlocking?: boolean;
  /** The turns of the microtask queue that the runner's own awaits take. Tests that forget an `await` live on them. */
  readonly turns?: { readonly afterHook: number; readonly afterBody: number };
  /** A timer that a test leaves behind fires only while a later test or hook waits. Suites pass by that. */
  readonly holdsEventLoop?: boolean;
  /** In a test that is meant to fail, only what its body throws or a time-out of the body counts as that failure. */
  readonly invertsOnlyBody?: boolean;
}

export interface HookRules {
  /** The order of a suite's `afterEach` hooks, and of its `afterAll` hooks. */
  readonly tearDownOrder: 'declared' | 'reversed';
  /** The clean-ups that set-up hooks return run oldest first. */
  readonly cleansUpInOrder?: boolean;
  /** A suite's hooks of one kind all start at once. */
  readonly runsTogether?: boolean;
  /** A hook that is declared while the tests run is dropped, and fails nothing. */
  readonly dropsLate?: boolean;
  /** For hooks without a time-out of their own, in place of their test's. */
  readonly timeout?: number;
  /** `onTestFinished` and `onTestFailed` pass the test's result in place of its context. */
  readonly listenersGetResult?: boolean;
  /** A function that a set-up hook returns is its tear-down. */
  readonly runsReturnedCleanup: boolean;
  /** `beforeAll` and `afterAll` hooks get an object that they may destructure. */
  readonly passesSuiteObject: boolean;
}

/** What the body of a test or hook is called with. */
export interface ParameterRules {
  /** What a parameter stands for if neither its name nor its use shows it. */
  readonly plain: 'context' | 'done';
  /** No parameter stands for `done`, whatever it is called. */
  readonly lacksDone?: boolean;
  /** A parameter that a table's row leaves over may be `done`. */
  readonly allowsDoneAfterRow: boolean;
  /** The context is passed also to a body that declares no parameter for it. */
  readonly alwaysPassesContext: boolean;
  /** Every body is called on the suite's `this`, not only one that is written with `function`. */
  readonly alwaysBindsThis: boolean;
}

export interface TableRow {
  readonly value: unknown;
  /** What `each` spreads over the body's parameters. */
  readonly args: readonly unknown[];
  readonly index: number;
  /** The table is a tagged template, whose first line names the columns. */
  readonly hasHeading: boolean;
}

export interface TableRules {
  readonly allowsEmpty: boolean;
  /** `each` takes no other iterable than an array. */
  readonly needsArray?: boolean;
  /** Values at the end of a tagged template that do not fill a row are left out. */
  readonly dropsPartialRow?: boolean;
  /** A table that cannot be read becomes one test or suite that fails, and spares the rest of the file. */
  readonly failsAlone?: boolean;
  /** The names in the text before a tagged template's first value. Undefined if that is no heading. */
  columnsOf?(text: string): string[] | undefined;
  /** Snapshots are stored under this title, so it must come out exactly as under the runner itself. */
  title(template: string, row: TableRow): string;
}

export interface ExpectRules {
  /** Joins the titles in `currentTestName`. */
  readonly titleSeparator: string;
  /** When `expect.assertions()` is checked: after the body, or after the `afterEach` hooks too. */
  readonly countsUntil: 'bodyEnd' | 'verify';
  /** Which asynchronous assertions fail their test if nobody awaits them, even if they hold. */
  readonly refusesUnawaited?: 'all' | 'polls';
  /** Only `.rejects` takes a function for its promise, and `.resolves` does not. */
  readonly resolvesNoFunction?: boolean;
  /** Asked when values are compared, after those that the file adds. */
  readonly equality?: Tester;
  /** Stands in for `toThrow`. `standard` runs the library's. */
  toThrow?(assertion: Chai.Assertion & Chai.AssertionPrototype, expected: unknown, standard: () => unknown): unknown;
}

/** A runner's `.snap` files. A stored file keeps the rules of the runner that its header names. */
export interface SnapshotRules {
  /** As in the header: `// NAME Snapshot v1, GUIDE`. */
  readonly name: string;
  readonly guide: string;
  readonly titleSeparator: string;
  readonly hintSeparator: string;
  /** A line break in a new key is written as `\n`. */
  readonly escapesLineBreaks: boolean;
  readonly printShadowRoot: boolean;
  /** Print the runner's own objects, which a file of any runner may hold. */
  readonly plugins: Plugins;
  /** Stands in for the library that prints values. `serializers` are those that the file has added. */
  print?(value: unknown, options: object, serializers: readonly object[]): string;
  /** What is stored of a thrown value. */
  storedError(thrown: unknown): unknown;
}

export interface TimerRules {
  /** The object that has the timer functions, as messages name it. */
  readonly objectName: string;
  /** Where a new fake clock starts: at the time that `Date` shows, faked or not, or at the real time. */
  readonly startsAt: 'shownTime' | 'realTime';
  /** `process.nextTick` and `queueMicrotask` are faked by default. */
  readonly fakesTicks: boolean;
  readonly loopLimit: number;
  /** What advancing the timers does while they are real. */
  readonly onRealTimers: 'throw' | 'warn';
  /** On real timers, `setSystemTime` fakes `Date` alone. */
  readonly fakesDateAlone: boolean;
}

export interface AutomockRules {
  /** The exports are a namespace, whose getters are read, whatever they look like. */
  readonly exportsAreNamespace: boolean;
  /** Other accessors become ones that do nothing, or are left out. */
  readonly accessors: 'stub' | 'omit';
  /** Changes each mock function as it is made. */
  adapt?(mock: Mock): unknown;
}
