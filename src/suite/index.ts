export { afterAll, afterEach, beforeAll, beforeEach, describe, type HookDeclarer, it, test } from './declare.ts';
export type { Declarer, Each, Name } from './declarer.ts';
export type { ListenedResult, ListenedSuite, Listener } from './listeners.ts';
export { currentTest, skip } from './running-test.ts';
export type { TestContext } from './test-context.ts';
export type { ExploreOptions, SuiteBody, TestBody, TestOptions } from './tree.ts';
