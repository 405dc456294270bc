import type { Failure, TestInfo, TestStatus } from '../events.ts';
import type { Site } from '../scope/site.ts';
import type { TestContext } from './test-context.ts';

export type TestBody = (t: TestContext) => unknown;
export type SuiteBody = () => unknown;

export interface ExploreOptions {
  /** The most orders to run: 200, or what `--explore` says. */
  orders?: number;
  /** Also holds back an action that is an `async` function, so that requests cross on their way to a fake. */
  effects?: boolean;
  /** Makes the fake clock's next timer one more choice, so that a time-out can beat an answer. */
  timers?: boolean;
}

export interface TestOptions {
  /** Milliseconds for the body and for each hook; 0 for no limit. */
  timeout?: number;
  /** How many more attempts a failing test gets. */
  retries?: number;
  /** `true`, or the reason. */
  skip?: boolean | string;
  /** Only tests so marked run in this file. */
  only?: boolean;
  /** Runs the test again for each order in which its mocks can answer. */
  explore?: boolean | ExploreOptions;
}

export interface NodeOptions extends TestOptions {
  todo?: boolean;
  /** Runs at the same time as its neighbours that say so too. */
  concurrent?: boolean;
  /** `DISABLED_` in the name of this test, or of its suites, is only text. */
  hasPlainName?: boolean;
  /** How many concurrent tests run at once. */
  maxConcurrent?: number;
  /** Whether what is below runs in a random order, whatever `--shuffle` says. */
  shuffle?: boolean;
  /** How many more times a test must pass. */
  repeats?: number;
  /** Milliseconds between a failed attempt and the next. */
  retryDelay?: number;
  /** Whether an attempt that ended with this failure is worth another. */
  retriesAfter?: (failure: Failure) => boolean;
  valueParam?: string;
  typeParam?: string;
  ownHooks?: OwnHooks;
}

export interface Hook<Body> {
  readonly body: Body;
  readonly site: Site;
  readonly timeout: number | undefined;
  /** Stands for "The beforeEach hook" and the like in messages. */
  readonly what?: string;
  /** Stands for `beforeAll` or `afterAll` in the name of the entry that carries its failures. */
  readonly name?: string;
}

/** The steps of one test's fixture, which run inside the hooks of its suites. */
export interface OwnHooks {
  readonly before: readonly Hook<TestBody>[];
  readonly after: readonly Hook<TestBody>[];
}

export interface Hooks {
  readonly beforeAll: Hook<SuiteBody>[];
  readonly afterAll: Hook<SuiteBody>[];
  readonly beforeEach: Hook<TestBody>[];
  readonly afterEach: Hook<TestBody>[];
}

export interface SuiteNode {
  readonly kind: 'suite';
  readonly name: string;
  /** The suites from the file's root down to this one. */
  readonly lineage: readonly SuiteNode[];
  readonly options: NodeOptions;
  readonly site: Site | undefined;
  readonly hooks: Hooks;
  readonly children: (SuiteNode | TestNode)[];
  /** `this` in its tests and hooks, for the dialects that have one. */
  thisValue?: object;
}

export interface TestNode {
  readonly kind: 'test';
  readonly name: string;
  readonly suite: SuiteNode;
  readonly options: NodeOptions;
  readonly site: Site;
  readonly body: TestBody;
  /** How its latest attempt ended, if it has run. */
  status?: TestStatus;
  /** How often it has been retried and repeated, from when it starts. */
  rounds?: { readonly retryCount: number; readonly repeatCount: number };
}

/** A test as the runner sees it, once its file has loaded. */
export interface CollectedTest {
  readonly node: TestNode;
  readonly info: TestInfo;
  /** How the full names of its subtests start, if it may have any. They are known only when it runs. */
  readonly subtestPrefix?: string;
}

export function createSuite(name: string, options: NodeOptions, parent?: SuiteNode, site?: Site): SuiteNode {
  const lineage = parent ? [...parent.lineage] : [];
  const hooks = { beforeAll: [], afterAll: [], beforeEach: [], afterEach: [] };
  const suite: SuiteNode = { kind: 'suite', name, lineage, options, site, hooks, children: [] };
  lineage.push(suite);
  return suite;
}

/** The value of an option that is set on the suite or, failing that, on the nearest suite around it. */
export function suiteOption<Key extends keyof NodeOptions>(suite: SuiteNode, key: Key): NodeOptions[Key] {
  for (let depth = suite.lineage.length - 1; depth >= 0; depth--) {
    const value = suite.lineage[depth]?.options[key];
    if (value !== undefined) return value;
  }
  return undefined;
}

export function testOption<Key extends keyof NodeOptions>(test: TestNode, key: Key): NodeOptions[Key] {
  return test.options[key] ?? suiteOption(test.suite, key);
}

/** Like `testOption`, for the marks that a test cannot take back from a suite around it. */
export function testMark<Key extends 'skip' | 'only' | 'todo'>(test: TestNode, key: Key): NodeOptions[Key] {
  return test.options[key] || test.suite.lineage.find((suite) => suite.options[key])?.options[key];
}
