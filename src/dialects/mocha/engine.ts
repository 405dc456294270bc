import { fileEntry } from '../../events.ts';
import { currentScope } from '../../scope/context.ts';
import { failureAt, SkipSignal } from '../../scope/failure.ts';
import { framesOf, locate } from '../../scope/site.ts';
import type { Engine, EngineFile, EngineHost } from '../../suite/engine.ts';
import { onlyIsForbidden } from '../../suite/file-run.ts';
import { OpenSuite } from '../../suite/run-suite.ts';
import { recordStrayError, type StrayOrigin } from '../../suite/stray-errors.ts';
import { type CollectedTest, createSuite, type Hook as KernelHook, type SuiteBody } from '../../suite/tree.ts';
import type { CallRules } from './call.ts';
import { Interfaces } from './interfaces.ts';
import { LeakCheck } from './leaks.ts';
import { createModule } from './module.ts';
import { FileNodes, focusedIn, markedOnly, testsOf } from './nodes.ts';
import type { MochaOptions } from './options.ts';
import { addRootHooks, exportsOf, globalFixtures } from './plugins.ts';
import type { Test } from './runnable.ts';
import { Scheduler } from './scheduler.ts';
import { lineageOf, Suite } from './suite.ts';

class MochaEngine implements Engine {
  readonly modules: Engine['modules'];
  readonly exitsAtOnce: boolean | undefined;
  readonly #host: EngineHost;
  readonly #options: MochaOptions;
  readonly #root = new Suite('');
  readonly #interfaces: Interfaces;
  /** The files that have begun to load, by the names that their scopes have. */
  readonly #loaded = new Map<string, EngineFile>();
  /** Those that loaded without fault, by path. */
  readonly #nodes = new Map<string, FileNodes>();
  /** Undefined for a test that is known, and not selected. */
  readonly #collected = new Map<Test, CollectedTest | undefined>();
  readonly #required: Record<string, unknown>[] = [];
  /** With `delay`, settles when a file calls `run()`. */
  readonly #mayRun: Promise<void> | undefined;
  #rules: CallRules | undefined;
  #lastFile: EngineFile | undefined;

  constructor(host: EngineHost, first: EngineFile) {
    const options: MochaOptions = host.options;
    this.#host = host;
    this.#options = options;
    const { timeout, retries } = host.environmentOf(first.file).options;
    this.#root.timeout(timeout);
    if (retries > 0) this.#root.retries(retries);
    this.#root.hasLateTimeouts = options.hasLateTimeouts ?? true;
    this.exitsAtOnce = options.exit;
    this.#interfaces = new Interfaces(this.#root, {
      currentPath: () => (this.#loaded.get(currentScope()?.name ?? '') ?? this.#lastFile)?.path,
      onTest: (test) => this.#warnIfTooLate(test),
    });
    let run: (() => void) | undefined;
    if (options.delay)
      this.#mayRun = new Promise((resolve) => {
        run = resolve;
      });
    const every = { ...this.#interfaces.functionsOf('tdd'), ...this.#interfaces.functionsOf('bdd') };
    this.modules = { mocha: createModule({ ...every, run }, () => host.require('mocha/index.js')) };
    Object.assign(globalThis, this.#interfaces.functionsOf(options.ui), { run });
  }

  async start(): Promise<void> {
    for (const name of this.#options.require ?? []) this.#required.push(exportsOf(await this.#host.import(name)));
    await addRootHooks(this.#root, this.#required);
  }

  async load(file: EngineFile, evaluate: () => Promise<Record<string, unknown>>): Promise<void> {
    this.#loaded.set(file.file, file);
    this.#lastFile = file;
    const namespace = await evaluate();
    if (this.#options.ui === 'exports') this.#interfaces.declareExports(namespace.default ?? namespace);
  }

  finishLoading(): Promise<void> | undefined {
    return this.#mayRun;
  }

  collect({ path, file }: EngineFile): ReturnType<Engine['collect']> {
    const nodes = new FileNodes(file);
    this.#nodes.set(path, nodes);
    const tests = this.#root.children.filter((child) => child.file === path).flatMap(testsOf);
    for (const test of tests) this.#collected.set(test, nodes.add(test));
    const chosen = tests.filter((test) => this.#passesGrep(test));
    return { root: nodes.root, tests: chosen.map((test) => this.#collected.get(test) as CollectedTest) };
  }

  order(tests: readonly CollectedTest[], isShuffled: boolean): CollectedTest[] {
    const ranks = new Map<CollectedTest | undefined, number>(tests.map((test, rank) => [test, rank]));
    const rankOf = (item: Suite | Test): number =>
      testsOf(item).reduce(
        (least, test) => Math.min(least, ranks.get(this.#collected.get(test)) ?? least),
        tests.length,
      );
    const shuffle = (suite: Suite): void => {
      const known = new Map(suite.children.map((child) => [child, rankOf(child)]));
      for (const items of [suite.tests, suite.suites]) items.sort((a, b) => (known.get(a) ?? 0) - (known.get(b) ?? 0));
      for (const inner of suite.suites) shuffle(inner);
    };
    if (isShuffled) shuffle(this.#root);
    const ordered: CollectedTest[] = [];
    this.#root.eachTest((test) => {
      const collected = this.#collected.get(test);
      if (collected && ranks.has(collected)) ordered.push(collected);
    });
    return ordered;
  }

  async run(tests: readonly CollectedTest[]): Promise<void> {
    const [first, last] = [tests[0], tests.at(-1)];
    if (!first || !last) return;
    const selected = new Set<CollectedTest | undefined>(tests);
    const atStart = testsOf(this.#root);
    for (const test of atStart) if (!selected.has(this.#collected.get(test))) this.#collected.set(test, undefined);
    const unfocused = this.#unfocused(atStart, first);

    const { asyncOnly, checkLeaks, globals = [] } = this.#options;
    this.#rules = { asyncOnly, leaks: checkLeaks ? new LeakCheck(globals) : undefined };
    const shared = {};
    const setUp = this.#fixtures('mochaGlobalSetup', shared, tests, first);
    await setUp.enter();
    const scheduler = new Scheduler(this.#host, this.#options, this.#rules, {
      collectedOf: (test) => (this.#collected.has(test) ? this.#collected.get(test) : this.#discover(test)),
      isFocused: (test) => !unfocused.has(test),
    });
    if (setUp.blocked) scheduler.block(this.#root);
    await scheduler.runSuite(this.#root);
    if (!setUp.blocked) await this.#fixtures('mochaGlobalTeardown', shared, tests, last).runTearDown();
    await setUp.runTearDown();
  }

  onUncaught(thrown: unknown, origin: StrayOrigin): boolean {
    // What `this.skip()` throws in a callback has done its work.
    if (thrown instanceof SkipSignal) return true;
    if (origin === 'rejection' && this.#options.toleratesRejections) {
      // One listener is the worker's own.
      if (process.listenerCount('unhandledRejection') <= 1) recordStrayError(thrown, origin, true);
      return true;
    }
    const call = this.#rules?.latest;
    if (!call || call.outcome) return false;
    call.fail(thrown, 'Uncaught ');
    return true;
  }

  /** The tests that `.only` shuts out. Where that is forbidden, it fails its file instead. */
  #unfocused(all: readonly Test[], { info }: CollectedTest): Set<Test> {
    const marked = markedOnly(this.#root);
    const { options, observer } = this.#host.environmentOf(info.file);
    if (marked.length === 0) return new Set();
    if (!options.forbidOnly) {
      const focused = new Set(focusedIn(this.#root));
      return new Set(all.filter((test) => !focused.has(test)));
    }
    for (const { title, site, file = '' } of marked)
      observer.failure(
        fileEntry(this.#nodes.get(file)?.file ?? info.file),
        failureAt(onlyIsForbidden(title), false, framesOf(site)),
      );
    return new Set();
  }

  #fixtures(
    name: Parameters<typeof globalFixtures>[1],
    shared: object,
    all: readonly CollectedTest[],
    beside: CollectedTest,
  ): OpenSuite {
    const node = createSuite(beside.node.suite.lineage[0]?.name ?? '', {});
    const steps: KernelHook<SuiteBody>[] = node.hooks[name === 'mochaGlobalSetup' ? 'beforeAll' : 'afterAll'];
    for (const fixture of this.#options.parallel ? [] : globalFixtures(this.#required, name))
      steps.push({ name, what: name, site: {}, timeout: 0, body: () => Reflect.apply(fixture, shared, []) });
    const environment = { ...this.#host.environmentOf(beside.info.file), listeners: [] };
    return new OpenSuite(
      node,
      all.map(({ info }) => info),
      environment,
    );
  }

  #passesGrep(test: Test): boolean {
    const { grep } = this.#options;
    return !grep || new RegExp(grep.source, grep.flags).test(test.fullTitle()) !== grep.invert;
  }

  /** Names a test that a hook has declared. */
  #discover(test: Test): CollectedTest | undefined {
    const path = lineageOf(test.parent)[1]?.file ?? test.file;
    const collected = this.#nodes.get(path ?? '')?.add(test);
    const isSelected = collected && this.#passesGrep(test) && this.#host.discover(collected);
    this.#collected.set(test, isSelected ? collected : undefined);
    return this.#collected.get(test);
  }

  #warnIfTooLate(test: Test): void {
    const scope = currentScope();
    if (scope?.kind !== 'test' || test.parent !== this.#root) return;
    const text = `"${test.title}" is declared inside a running test, so it never runs, here or under Mocha.`;
    scope.sink.notice('warning', text, locate(test.site));
  }
}

export function createEngine(host: EngineHost, first: EngineFile): Engine {
  return new MochaEngine(host, first);
}
