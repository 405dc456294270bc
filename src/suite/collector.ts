import { isThenable } from '../assert/thenable.ts';
import { type Context, currentContext, perFile, runInContext } from '../scope/context.ts';
import { FatalFailure, recordFailure, SkipSignal } from '../scope/failure.ts';
import { type AnyFunction, captureSite, type Site } from '../scope/site.ts';
import type { StepExecutor } from './step-executor.ts';
import { createSuite, type Hook, type Hooks, type NodeOptions, type SuiteNode, type TestBody } from './tree.ts';

/** Deep enough to see past the wrappers that `each` and `compat` add. */
const DECLARATION_DEPTH = 4;
const MAX_NESTING = 500;
const MAX_NODES = 250_000;

/** The context of a `describe` body. */
interface DeclaringContext extends Context {
  readonly declaring?: SuiteNode;
}

/** Has a collector only while the file loads. */
const loading = perFile((): { collector?: Collector } => ({}));

export function declarationSite(entry: AnyFunction): Site {
  return captureSite(entry, DECLARATION_DEPTH);
}

/** The collector of the file that is loading. Declaring at any other time is a failure, even inside a `try`. */
export function collectorFor(declaration: string): Collector {
  const { scope } = currentContext();
  const { collector } = loading();
  if (collector && scope?.kind !== 'test' && scope?.kind !== 'suite') return collector;
  if (!scope) throw new Error(`${declaration} needs the tmock runner. Run this file with "tmock run".`);
  const problem =
    scope.kind === 'file'
      ? `${declaration} was called after its file had loaded, so it would never run.\nAwait the work that declares it.`
      : `${declaration} was called inside a running ${scope.kind === 'test' ? 'test' : 'hook'}, so it would never run.\nDeclare it at the top of the file or in a describe().`;
  recordFailure(problem, { fatal: true });
  throw new FatalFailure(problem);
}

/** Builds one file's tree of suites and tests while the file loads. */
export class Collector {
  readonly root: SuiteNode;
  /** The body of a `describe`, or of the file, has thrown. */
  hasThrown = false;
  #nodes = 0;
  readonly #file: StepExecutor;
  readonly #pending: (() => unknown)[] = [];
  readonly #checks: (() => void)[] = [];

  constructor(rootName: string, file: StepExecutor) {
    this.root = createSuite(rootName, {});
    this.#file = file;
  }

  /** The suite whose body is running. It is the same after an `await` in that body. */
  get suite(): SuiteNode {
    const { declaring, scope }: DeclaringContext = currentContext();
    return (scope === this.#file.scope && declaring) || this.root;
  }

  /** Loads the file, then waits for every `describe` body. Resolves to whether the file loaded. */
  async collect(load: () => Promise<unknown>): Promise<boolean> {
    loading().collector = this;
    try {
      await load();
      for (let next = this.#pending.shift(); next; next = this.#pending.shift()) await next();
      for (const check of this.#checks) check();
      return true;
    } catch (thrown) {
      this.#stopSuite(this.root, thrown);
      return thrown instanceof SkipSignal;
    } finally {
      this.close();
    }
  }

  close(): void {
    if (loading().collector === this) loading().collector = undefined;
  }

  /** Runs `work` when the file has been evaluated, before its tests are listed. */
  afterLoad(work: () => unknown): void {
    this.#pending.push(work);
  }

  /** Runs `check` when every `describe` body has finished too. */
  whenCollected(check: () => void): void {
    this.#checks.push(check);
  }

  /** With `deferred`, the body runs only when the file has been evaluated. */
  addSuite(
    name: string,
    options: NodeOptions,
    site: Site,
    body: (suite: SuiteNode) => unknown,
    deferred = false,
  ): void {
    const parent = this.suite;
    this.#countNode();
    if (parent.lineage.length > MAX_NESTING)
      throw new RangeError(`Suites may nest ${MAX_NESTING} deep, and no more. Look for an endless recursion.`);
    const suite = createSuite(name, options, parent, site);
    parent.children.push(suite);
    const context: DeclaringContext = { scope: this.#file.scope, declaring: suite };
    const fill = (): Promise<unknown> | undefined => {
      try {
        const result = runInContext(context, () => body(suite));
        if (isThenable(result)) return Promise.resolve(result).catch((thrown) => this.#stopSuite(suite, thrown));
      } catch (thrown) {
        this.#stopSuite(suite, thrown);
      }
      return undefined;
    };
    const fillDepthFirst = async (): Promise<void> => {
      const waiting = this.#pending.length;
      await fill();
      this.#pending.unshift(...this.#pending.splice(waiting));
    };
    const filling = deferred ? undefined : fill();
    if (deferred || filling) this.afterLoad(deferred ? fillDepthFirst : () => filling);
  }

  addTest(name: string, options: NodeOptions, site: Site, body: TestBody): void {
    const { suite } = this;
    this.#countNode();
    suite.children.push({ kind: 'test', name, suite, options, site, body });
  }

  addHook<Kind extends keyof Hooks>(kind: Kind, hook: Hooks[Kind][number]): void {
    (this.suite.hooks[kind] as Hook<unknown>[]).push(hook);
  }

  #countNode(): void {
    if (++this.#nodes > MAX_NODES)
      throw new RangeError(
        `A file may declare ${MAX_NODES} tests and suites, and no more. Look for an endless loop, or split the file.`,
      );
  }

  #stopSuite(suite: SuiteNode, thrown: unknown): void {
    if (thrown instanceof SkipSignal) {
      suite.options.skip = thrown.message || true;
      return;
    }
    suite.options.skip = 'its describe() threw';
    this.hasThrown = true;
    this.#file.recordThrown(thrown, suite.site, suite === this.root ? '' : `describe('${suite.name}') threw `);
  }
}
