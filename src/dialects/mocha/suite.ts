import { type Body, Context, Hook, type HookKind, Item, type Test } from './runnable.ts';

const HOOK_TITLES = {
  beforeAll: 'before all',
  afterAll: 'after all',
  beforeEach: 'before each',
  afterEach: 'after each',
};

/** `this` in a `describe`, and the `parent` of tests and hooks. */
export class Suite extends Item {
  declare parent: Suite | undefined;
  readonly ctx: Context;
  readonly root: boolean;
  tests: Test[] = [];
  suites: Suite[] = [];
  /** Both of those, in the order of declaration. */
  readonly children: (Suite | Test)[] = [];
  readonly _beforeAll: Hook[] = [];
  readonly _afterAll: Hook[] = [];
  readonly _beforeEach: Hook[] = [];
  readonly _afterEach: Hook[] = [];
  _bail = false;
  hasLateTimeouts = false;

  /** Only the root has no context above it. */
  constructor(title: string, outer?: Context) {
    if (typeof title !== 'string') throw new TypeError(`The title of a suite must be a string, not ${typeof title}.`);
    super(title);
    this.root = !outer;
    this.ctx = outer ? Object.create(outer) : new Context();
  }

  static create(parent: Suite, title: string): Suite {
    const suite = new Suite(title, parent.ctx);
    parent.addSuite(suite);
    return suite;
  }

  override timeout(time?: number | string): number | this {
    if (time !== undefined && this.hasLateTimeouts) for (const child of this.children) child.timeout(time);
    return super.timeout(time);
  }

  bail(bail?: boolean): boolean | this {
    if (bail === undefined) return this._bail;
    this._bail = bail;
    return this;
  }

  addSuite(suite: Suite): this {
    this.suites.push(this.#adopt(suite));
    this.children.push(suite);
    suite._bail = this._bail;
    suite.hasLateTimeouts = this.hasLateTimeouts;
    return this;
  }

  addTest(test: Test): this {
    this.tests.push(this.#adopt(test));
    this.children.push(test);
    test.ctx = this.ctx;
    return this;
  }

  addHook(kind: HookKind, title: string | Body | undefined, fn?: Body): Hook {
    const [name, body] = typeof title === 'function' ? [title.name, title] : [title, fn];
    const hook = this.#adopt(new Hook(`"${HOOK_TITLES[kind]}" hook${name ? `: ${name}` : ''}`, body));
    hook.ctx = this.ctx;
    if (!this.isPending()) this[`_${kind}`].push(hook);
    return hook;
  }

  beforeAll(title: string | Body, fn?: Body): Hook {
    return this.addHook('beforeAll', title, fn);
  }

  afterAll(title: string | Body, fn?: Body): Hook {
    return this.addHook('afterAll', title, fn);
  }

  beforeEach(title: string | Body, fn?: Body): Hook {
    return this.addHook('beforeEach', title, fn);
  }

  afterEach(title: string | Body, fn?: Body): Hook {
    return this.addHook('afterEach', title, fn);
  }

  eachTest(visit: (test: Test) => void): this {
    for (const test of this.tests) visit(test);
    for (const suite of this.suites) suite.eachTest(visit);
    return this;
  }

  total(): number {
    return this.suites.reduce((sum, suite) => sum + suite.total(), this.tests.length);
  }

  #adopt<Child extends Item>(child: Child): Child {
    const { _timeout, _slow, _retries } = this;
    child.file ??= this.file;
    return Object.assign(child, { parent: this, _timeout, _slow, _retries });
  }
}

/** The suites from the root down to `suite`. */
export function lineageOf(suite: Item | undefined): Suite[] {
  return suite instanceof Suite ? [...lineageOf(suite.parent), suite] : [];
}
