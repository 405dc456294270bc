import { SKIP_REASONS, type TestInfo } from '../events.ts';
import { runningScope, setRunningScope } from '../scope/context.ts';
import { nextTurn } from '../scope/real-time.ts';
import { Scope } from '../scope/scope.ts';
import { Activity } from './activity.ts';
import { hookEntry, suiteName } from './naming.ts';
import type { FileEnvironment } from './observer.ts';
import { type SuiteNode, suiteOption } from './tree.ts';

/** A suite between its `beforeAll` and its `afterAll` hooks. */
export class OpenSuite {
  /** Why the tests below cannot run, if set-up failed or skipped. */
  blocked: { reason: string | undefined } | undefined;
  readonly #environment: FileEnvironment;
  readonly #tests: readonly TestInfo[];
  #setUp: Activity | undefined;

  constructor(
    readonly node: SuiteNode,
    tests: readonly TestInfo[],
    environment: FileEnvironment,
  ) {
    this.#tests = tests;
    this.#environment = environment;
  }

  async enter(): Promise<void> {
    this.#setUp = await this.#runHooks('beforeAll');
    if (this.#setUp?.stopped) this.blocked = this.#setUp.skipped ?? { reason: SKIP_REASONS.setUpFailed };
  }

  async leave(): Promise<void> {
    const tearDown = await this.#runHooks('afterAll');
    // Mocks and spies made in set-up have served the whole suite, and end with it.
    for (const activity of [tearDown, this.#setUp]) {
      if (!activity) continue;
      await activity.finishBody(this.#timeout);
      activity.verifyAndRestore();
      activity.scope.ended = true;
    }
  }

  get #timeout(): number {
    return suiteOption(this.node, 'timeout') ?? this.#environment.options.timeout;
  }

  async #runHooks(kind: 'beforeAll' | 'afterAll'): Promise<Activity | undefined> {
    const hooks = this.node.hooks[kind];
    if (hooks.length === 0) return undefined;
    const activity = this.#activity(kind);
    const dependants = kind === 'beforeAll' ? this.#tests : undefined;
    const outer = runningScope();
    setRunningScope(activity.scope);
    for (const { body, site, timeout = this.#timeout } of hooks) {
      if (kind === 'beforeAll' && activity.stopped) break;
      await activity.run({ what: `The ${kind} hook`, timeout, site, work: body, dependants });
    }
    await nextTurn();
    setRunningScope(outer);
    return activity;
  }

  #activity(kind: 'beforeAll' | 'afterAll'): Activity {
    const { observer, options } = this.#environment;
    const suite = suiteName(this.node);
    const entry = hookEntry(options.file, suite, kind, this.#tests.at(kind === 'beforeAll' ? 0 : -1)?.index ?? 0);
    const scope = new Scope('suite', entry.fullName, {
      failure: (failure) => observer.failure(entry, failure),
      notice: (level, text, location) => observer.notice(undefined, level, text, location),
      output: (stream, text) => observer.output(undefined, stream, text),
      property: (key, value) => observer.property({ suite }, key, value),
    });
    return new Activity(scope, entry, this.node.hooks[kind][0]?.site, this.#environment);
  }
}
