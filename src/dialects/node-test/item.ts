import type { Site } from '../../scope/site.ts';

export type Body = (this: unknown, context: unknown, done?: (error?: unknown) => void) => unknown;
export type HookKind = 'before' | 'after' | 'beforeEach' | 'afterEach';

/** The runner comes with Node, so that is the version to behave as. */
export const NODE_MAJOR: number = Number.parseInt(process.versions.node, 10);

export interface Options {
  readonly concurrency?: number | boolean;
  readonly expectFailure?: unknown;
  readonly only?: boolean;
  readonly plan?: number;
  readonly signal?: AbortSignal;
  readonly skip?: boolean | string;
  readonly timeout?: number;
  readonly todo?: boolean | string;
}

export interface Hook {
  readonly body: Body;
  readonly site: Site;
  readonly timeout: number | undefined;
}

/** A test, a suite, or the file's root. Any of them may have children and hooks. */
export class Item {
  readonly children: Item[] = [];
  readonly hooks: Record<HookKind, Hook[]> = { before: [], after: [], beforeEach: [], afterEach: [] };
  controller = new AbortController();
  /** How many of its children may run at once. */
  readonly concurrency: number;
  readonly timeout: number | undefined;
  readonly expectFailure: unknown;
  skip: boolean | string;
  todo: boolean | string;
  /** Its `t`. */
  context: object | undefined;
  /** Settles when the body of a suite has. */
  declared: Promise<void> | undefined;
  /** The `before` hooks of the root and of a running test start as they are declared. A suite's wait for its turn. */
  startsHooksAtOnce = false;
  /** What those `before` hooks are doing. */
  setUp: Promise<unknown> | undefined;
  /** While it runs, takes a child that is declared then. */
  enqueue: ((child: Item) => void) | undefined;
  /** While its body runs, ends that with a failure. */
  interrupt: ((problem: string) => void) | undefined;
  /** Why it is not to run, or not to go on. */
  cancellation: string | undefined;
  /** No child can be added any more. */
  isClosed = false;
  /** Undefined until it has a verdict. */
  passed: boolean | undefined;
  error: unknown = null;
  /** Settles the promise that declaring it gave. */
  onEnd: (() => void) | undefined;

  constructor(
    readonly kind: 'test' | 'suite',
    readonly name: string,
    readonly options: Options,
    readonly body: Body | undefined,
    readonly site: Site,
    readonly parent?: Item,
  ) {
    const { concurrency, timeout, skip, todo, expectFailure } = options;
    const own = typeof concurrency === 'boolean' ? (concurrency ? Infinity : 1) : concurrency;
    this.concurrency = own ?? parent?.concurrency ?? 1;
    this.timeout = timeout === Infinity ? 0 : (timeout ?? parent?.timeout);
    this.expectFailure = NODE_MAJOR >= 24 && (expectFailure || parent?.expectFailure);
    this.skip = skip ?? false;
    this.todo = todo || (NODE_MAJOR >= 22 && parent?.todo) || false;
  }

  /** From the outermost suite or test down to this one. */
  get path(): Item[] {
    return this.parent ? [...this.parent.path, this] : [];
  }

  /** The hooks that run for each of its children: outer ones first before a test, and last after it. */
  hooksForChildren(kind: 'beforeEach' | 'afterEach'): Hook[] {
    const outer = this.parent?.hooksForChildren(kind) ?? [];
    return kind === 'beforeEach' ? [...outer, ...this.hooks[kind]] : [...this.hooks[kind], ...outer];
  }

  /** The tests at and below it that are declared without running one. */
  tests(): Item[] {
    return this.kind === 'test' ? [this] : this.children.flatMap((child) => child.tests());
  }

  /** Fails it and all below it that have no verdict yet. */
  cancel(problem: string): void {
    if (this.passed !== undefined) return;
    this.cancellation ??= problem;
    this.interrupt?.(problem);
    this.controller.abort();
    for (const child of this.children) child.cancel(problem);
  }
}
