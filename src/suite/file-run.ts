import { fileEntry } from '../events.ts';
import { enterFile, leaveFile } from '../scope/context.ts';
import { recordFailure } from '../scope/failure.ts';
import { Scope, type ScopeSink } from '../scope/scope.ts';
import { Collector } from './collector.ts';
import { fileSuiteName, listTests } from './naming.ts';
import type { FileEnvironment } from './observer.ts';
import { runTests } from './run-tests.ts';
import { StepExecutor } from './step-executor.ts';
import type { CollectedTest, SuiteNode, TestNode } from './tree.ts';

function markedOnly(suite: SuiteNode): (SuiteNode | TestNode)[] {
  return suite.children.flatMap((node) => {
    const below = node.kind === 'suite' ? markedOnly(node) : [];
    return node.options.only ? [node, ...below] : below;
  });
}

export function onlyIsForbidden(name: string): string {
  const problem = `"${name}" is marked .only, which is forbidden here because it keeps other tests from running.`;
  return `${problem}\nRemove it, or pass --no-forbid-only.`;
}

/** One run of one test file: `collect`, then `run`, then always `end`. */
export class FileRun {
  readonly collector: Collector;
  readonly #environment: FileEnvironment;
  readonly #executor: StepExecutor;

  constructor(environment: FileEnvironment) {
    const { host, options, observer } = environment;
    const entry = fileEntry(options.file);
    const sink: ScopeSink = {
      failure: (failure) => observer.failure(entry, failure),
      notice: (level, text, location) => observer.notice(undefined, level, text, location),
      output: (stream, text) => observer.output(undefined, stream, text),
      property: (key, value) => observer.property({}, key, value),
    };
    const scope = new Scope('file', options.file, sink, host);
    this.#environment = environment;
    this.#executor = new StepExecutor(scope, entry, undefined, environment);
    this.collector = new Collector(fileSuiteName(options.file), this.#executor);
    enterFile(scope);
  }

  /** Whether the file has failed as a whole or skipped itself, which explains why it may have no tests. */
  get hasFailedOrSkipped(): boolean {
    return this.#executor.scope.failures.length > 0 || Boolean(this.collector.root.options.skip);
  }

  /** The tests that `load` declares, or none if it fails. */
  async collect(load: () => Promise<unknown>): Promise<CollectedTest[]> {
    let loaded = false;
    const work = async (): Promise<void> => {
      loaded = await this.collector.collect(load);
    };
    // Only the caller can tell compiling from hanging, so it keeps the time for loading.
    await this.#executor.run({ what: 'Loading the file', timeout: 0, site: undefined, work });
    this.collector.close();
    return loaded ? listTests(this.collector.root, this.#environment.options.file) : [];
  }

  async run(tests: readonly CollectedTest[]): Promise<void> {
    const focus = markedOnly(this.collector.root);
    const { forbidOnly } = this.#environment.options;
    if (forbidOnly)
      for (const { name, site } of focus)
        recordFailure(onlyIsForbidden(name), { site, context: this.#executor.context });
    await runTests(tests, focus.length > 0 && !forbidOnly, this.#environment);
    await this.#executor.finishBody(this.#environment.options.timeout);
    await this.tearDown();
  }

  /** Ends what loading has set up. `run` does this itself. */
  async tearDown(): Promise<void> {
    await this.#executor.finishTearDown(this.#environment.options.timeout);
  }

  end(): void {
    this.#executor.verifyAndRestore();
    this.#executor.scope.ended = true;
    leaveFile();
  }
}
