import { fileEntry } from '../events.ts';
import { setFileScope } from '../scope/context.ts';
import { recordFailure } from '../scope/failure.ts';
import { Scope } from '../scope/scope.ts';
import { Activity } from './activity.ts';
import { Collector } from './collector.ts';
import { fileSuiteName, listTests } from './naming.ts';
import type { FileEnvironment } from './observer.ts';
import { runTests } from './run-tests.ts';
import type { CollectedTest, SuiteNode, TestNode } from './tree.ts';

function markedOnly(suite: SuiteNode): (SuiteNode | TestNode)[] {
  return suite.children.flatMap((node) => {
    const below = node.kind === 'suite' ? markedOnly(node) : [];
    return node.options.only ? [node, ...below] : below;
  });
}

/** One run of one test file: `collect`, then `run`, then always `end`. */
export class FileRun {
  readonly collector: Collector;
  readonly #environment: FileEnvironment;
  readonly #activity: Activity;

  constructor(environment: FileEnvironment) {
    const { options, observer } = environment;
    const entry = fileEntry(options.file);
    const scope = new Scope('file', options.file, {
      failure: (failure) => observer.failure(entry, failure),
      notice: (level, text, location) => observer.notice(undefined, level, text, location),
      output: (stream, text) => observer.output(undefined, stream, text),
      property: (key, value) => observer.property({}, key, value),
    });
    this.#environment = environment;
    this.#activity = new Activity(scope, entry, undefined, environment);
    this.collector = new Collector(fileSuiteName(options.file), this.#activity);
    setFileScope(scope);
  }

  /** Whether the file has failed as a whole or skipped itself, which explains why it may have no tests. */
  get isExcused(): boolean {
    return this.#activity.scope.failures.length > 0 || Boolean(this.collector.root.options.skip);
  }

  /** The tests that `load` declares, or none if it fails. */
  async collect(load: () => Promise<unknown>): Promise<CollectedTest[]> {
    let loaded = false;
    const work = async (): Promise<void> => {
      loaded = await this.collector.collect(load);
    };
    // Only the caller can tell compiling from hanging, so it keeps the time for loading.
    await this.#activity.run({ what: 'Loading the file', timeout: 0, site: undefined, work });
    this.collector.close();
    return loaded ? listTests(this.collector.root, this.#environment.options.file) : [];
  }

  async run(tests: readonly CollectedTest[]): Promise<void> {
    const focus = markedOnly(this.collector.root);
    const { forbidOnly } = this.#environment.options;
    if (forbidOnly)
      for (const { name, site } of focus) {
        const advice = 'Remove it, or pass --no-forbid-only.';
        const message = `"${name}" is marked .only, which is forbidden here because it keeps other tests from running.`;
        recordFailure(`${message}\n${advice}`, { site, context: this.#activity.context });
      }
    await runTests(tests, focus.length > 0 && !forbidOnly, this.#environment);
    await this.#activity.finishBody(this.#environment.options.timeout);
  }

  end(): void {
    this.#activity.verifyAndRestore();
    this.#activity.scope.ended = true;
    setFileScope(undefined);
  }
}
