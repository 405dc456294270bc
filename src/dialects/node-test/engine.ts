import { fileEntry } from '../../events.ts';
import { currentScope, fileScope } from '../../scope/context.ts';
import { declarationSite } from '../../suite/collector.ts';
import type { Engine, EngineFile, EngineHost } from '../../suite/engine.ts';
import type { FileEnvironment } from '../../suite/observer.ts';
import { failureFromThrown } from '../../suite/thrown.ts';
import type { CollectedTest } from '../../suite/tree.ts';
import { type FileServices, SuiteContext, TestContext } from './context.ts';
import { runWithin } from './declaring.ts';
import { Item } from './item.ts';
import { createTracker } from './mocks.ts';
import { createModule, type Declare, parseArguments } from './module.ts';
import { FileNames } from './names.ts';
import { Queue } from './queue.ts';
import { Scheduler } from './scheduler.ts';
import { Snapshots } from './snapshots.ts';

/** The part of Node's flags that the engine follows. */
interface NodeTestOptions {
  readonly forceExit?: boolean;
  /** A file that declares no test is one, which passes if the file loads. */
  readonly countsEmptyFiles?: boolean;
}

/** How long work that may still declare a test is waited for. Node would wait for ever. */
const MAX_WAIT = 10_000;

/** A promise that tells when somebody waits for it. */
class WatchedPromise extends Promise<undefined> {
  onAwait: (() => void) | undefined;

  // biome-ignore lint/suspicious/noThenProperty: it is a promise.
  override then<A, B>(
    onDone?: ((value: undefined) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.onAwait?.();
    return super.then(onDone, onError);
  }
}

class NodeTestEngine implements Engine {
  readonly modules: Engine['modules'];
  readonly exitsAtOnce: boolean | undefined;
  readonly heedsExitCode = true;
  readonly #host: EngineHost;
  readonly #file: EngineFile;
  readonly #options: NodeTestOptions;
  readonly #root = new Item('suite', '<root>', {}, undefined, {});
  readonly #services: FileServices;
  readonly #names: FileNames;
  /** A file that awaits a test goes on loading while its tests run. */
  #evaluation: Promise<unknown> = Promise.resolve();
  #endLoading: (() => void) | undefined;

  constructor(host: EngineHost, file: EngineFile) {
    this.#host = host;
    this.#file = file;
    this.#options = host.options;
    this.exitsAtOnce = this.#options.forceExit;
    this.#names = new FileNames(file.file, host);
    this.#services = {
      path: file.path,
      snapshots: new Snapshots(),
      assertions: new Map(),
      declareTest: (parent, args, entry) => this.#declare('test', parent, args, {}, entry),
    };
    const context = new TestContext(this.#root, this.#services);
    const mock = createTracker();
    this.#root.context = context;
    this.modules = { 'node:test': createModule(this.#root, this.#declare, this.#services, mock) };
    fileScope()?.on('restore', () => {
      TestContext.restoreMocks(context);
      mock.reset();
    });
    this.#root.startsHooksAtOnce = !host.isListing;
    process.argv[1] = file.path;
  }

  async load(_file: EngineFile, evaluate: () => Promise<unknown>): Promise<void> {
    await new Promise<void>((resolve, reject) => {
      this.#endLoading = resolve;
      this.#evaluation = evaluate();
      this.#evaluation.then(() => resolve(), reject);
    });
    const declared = async (suite: Item): Promise<void> => {
      await suite.declared;
      for (const child of suite.children) await declared(child);
    };
    await declared(this.#root);
  }

  collect(): ReturnType<Engine['collect']> {
    return { root: this.#names.root, tests: this.#root.tests().map((test) => this.#names.add(test)) };
  }

  async run(tests: readonly CollectedTest[]): Promise<void> {
    const root = this.#root;
    const environment = this.#host.environmentOf(this.#file.file);
    const fail = (thrown: unknown): void =>
      environment.observer.failure(fileEntry(this.#file.file), failureFromThrown(thrown, undefined));
    const rankOf = this.#names.select(tests);
    const sort = (suite: Item): void => {
      const ranks = new Map(suite.children.map((child) => [child, rankOf(child)]));
      suite.children.sort((a, b) => (ranks.get(a) ?? 0) - (ranks.get(b) ?? 0));
      for (const child of suite.children) sort(child);
    };
    sort(root);

    const scheduler = new Scheduler(environment, this.#services, this.#names);
    const queue = new Queue(1);
    const { setUp } = root;
    root.setUp = undefined;
    if (setUp) root.hooks.before.push({ body: () => setUp, site: {}, timeout: undefined });
    const leave = await scheduler.enter(root, tests);
    root.enqueue = (child) => queue.add(() => scheduler.runItem(child));
    for (const child of [...root.children]) root.enqueue(child);
    await queue.idle();
    await this.#restOfLoading(environment).catch(fail);
    await queue.idle();
    await Promise.resolve(root.setUp).catch(fail);
    await leave();
    if (!this.exitsAtOnce) await this.#awaitLateTests(queue);
    if (root.hooks.after.length > 0) await (await scheduler.enter(root, []))();
    if (root.children.length === 0 && this.#options.countsEmptyFiles)
      await scheduler.runItem(new Item('test', '(whole file)', {}, undefined, {}, root));
    root.isClosed = true;
  }

  #restOfLoading({ host }: FileEnvironment): Promise<unknown> {
    let stopWatching: (() => void) | undefined;
    return new Promise((resolve, reject) => {
      stopWatching = host.onStall(() => reject(new Error('The file waits for a promise that can never settle.')));
      this.#evaluation.then(resolve, reject);
    }).finally(() => stopWatching?.());
  }

  /** Whatever is still running may declare a test, and under Node that would run. */
  async #awaitLateTests(queue: Queue): Promise<void> {
    for (let count = -1; count !== this.#root.children.length; await queue.idle()) {
      count = this.#root.children.length;
      const text = `Work that the file started was still running after ${MAX_WAIT} ms. A test that it declares is not run.`;
      if (!(await this.#host.runsDryWithin(MAX_WAIT)) && count === this.#root.children.length)
        fileScope()?.sink.notice('warning', text);
    }
  }

  readonly #declare: Declare = (kind, wanted, args, marks, entry) => {
    if (this.#root.isClosed) throw new Error(`A ${kind} was declared when its file had ended, so it would never run.`);
    const { name, options, body } = parseArguments(args);
    const parent = wanted.isClosed ? this.#root : wanted;
    const item = new Item(kind, name, { ...options, ...marks }, body, declarationSite(entry), parent);
    if (parent !== wanted)
      item.cancellation = `It was declared when "${wanted.name}" had ended.\nAwait the work that declares it.`;
    if (item.options.only)
      currentScope()?.sink.notice('info', `"${name}" is marked only, which Node follows only with --test-only.`);
    parent.children.push(item);
    if (kind === 'suite') this.#fill(item);
    const ended = new WatchedPromise((resolve) => {
      item.onEnd = () => resolve(undefined);
    });
    parent.enqueue?.(item);
    // A suite's children start only when its body has ended.
    if (parent.kind === 'suite' && parent !== this.#root) return Promise.resolve();
    ended.onAwait = this.#endLoading;
    return ended;
  };

  #fill(suite: Item): void {
    const context = new SuiteContext(suite, this.#services);
    suite.context = context;
    if (suite.skip) return;
    suite.declared = (async () => void (await runWithin(suite, () => suite.body?.call(context, context))))().catch(
      (thrown) => {
        suite.error = thrown;
        suite.passed = false;
      },
    );
  }
}

export function createEngine(host: EngineHost, file: EngineFile): Engine {
  return new NodeTestEngine(host, file);
}
