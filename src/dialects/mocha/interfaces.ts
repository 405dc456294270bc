import type { AnyFunction } from '../../scope/site.ts';
import { declarationSite } from '../../suite/collector.ts';
import type { MochaOptions } from './options.ts';
import { type Body, type Hook, type HookKind, Test } from './runnable.ts';
import { Suite } from './suite.ts';

type Mark = 'only' | 'skip' | undefined;

const EXPORTED_HOOKS: Record<string, HookKind> = {
  before: 'beforeAll',
  after: 'afterAll',
  beforeEach: 'beforeEach',
  afterEach: 'afterEach',
};

function withMarks<Declare extends AnyFunction>(
  make: (mark: Mark) => Declare,
): Declare & Record<'only' | 'skip', Declare> {
  return Object.assign(make(undefined), { only: make('only'), skip: make('skip') });
}

/** Builds the tree of suites through the functions that Mocha gives test files. */
export class Interfaces {
  /** The suite whose body runs now. */
  #open: Suite;

  constructor(
    private readonly root: Suite,
    /** Says which file is declaring, and hears of each test. */
    private readonly owner: { currentPath(): string | undefined; onTest(test: Test): void },
  ) {
    this.#open = root;
  }

  /** The globals of one interface. */
  functionsOf(ui: MochaOptions['ui']): Record<string, unknown> {
    const suite = withMarks((mark) => this.#suiteFunction(mark, ui === 'qunit'));
    const test = withMarks((mark) => this.#testFunction(mark));
    const hooks = Object.entries(EXPORTED_HOOKS).map(([name, kind]) => [name, this.#hookFunction(kind)]);
    const { before, after, beforeEach, afterEach } = Object.fromEntries(hooks);
    if (ui === 'exports') return {};
    if (ui === 'qunit') return { suite, test, before, after, beforeEach, afterEach };
    if (ui === 'tdd')
      return { suite, test, suiteSetup: before, suiteTeardown: after, setup: beforeEach, teardown: afterEach };
    return {
      ...{ describe: suite, context: suite, xdescribe: suite.skip, xcontext: suite.skip },
      ...{ it: test, specify: test, xit: test.skip, xspecify: test.skip },
      ...{ before, after, beforeEach, afterEach },
    };
  }

  /** The `exports` interface: a function is a test or a hook, and anything else a suite. */
  declareExports(exported: object, suite = this.root): void {
    for (const key in exported) {
      const value = Reflect.get(exported, key);
      const kind = Object.hasOwn(EXPORTED_HOOKS, key) && EXPORTED_HOOKS[key];
      if (typeof value !== 'function') this.declareExports(value, this.#placed(Suite.create(suite, key)));
      else if (kind) suite.addHook(kind, value);
      else suite.addTest(this.#placed(new Test(key, value)));
    }
  }

  #placed<Item extends Suite | Test | Hook>(item: Item, entry?: AnyFunction): Item {
    item.file = item.parent?.file ?? this.owner.currentPath();
    if (entry) item.site = declarationSite(entry);
    return item;
  }

  /** A flat suite has no body, and lasts until the next. */
  #suiteFunction(mark: Mark, isFlat: boolean): (title: string, body?: (this: Suite) => unknown) => Suite {
    const describe = (title: string, body?: (this: Suite) => unknown): Suite => {
      const outer = isFlat ? this.root : this.#open;
      const suite = this.#placed(Suite.create(outer, title), describe);
      Object.assign(suite, { pending: mark === 'skip', isOnly: mark === 'only' });
      this.#open = suite;
      if (isFlat) return suite;
      try {
        if (typeof body === 'function') body.call(suite);
        else if (mark !== 'skip') throw new TypeError(`The suite "${title}" has no body. Give it one, or skip it.`);
      } finally {
        this.#open = outer;
      }
      return suite;
    };
    return describe;
  }

  #testFunction(mark: Mark): (title: string, body?: Body) => Test {
    const it = (title: string, body?: Body): Test => {
      const isSkipped = mark === 'skip' || this.#open.isPending();
      const test = new Test(title, isSkipped ? undefined : body);
      Object.assign(test, { isOnly: mark === 'only', isTodo: !isSkipped && !body });
      this.#open.addTest(test);
      this.owner.onTest(this.#placed(test, it));
      return test;
    };
    return it;
  }

  #hookFunction(kind: HookKind): (title: string | Body, body?: Body) => Hook {
    const hook = (title: string | Body, body?: Body): Hook => this.#placed(this.#open.addHook(kind, title, body), hook);
    return hook;
  }
}
