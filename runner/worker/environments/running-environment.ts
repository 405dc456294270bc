import { isAbsolute } from 'node:path';
import { type Failure, runEntry } from '../../../src/events.ts';
import type { Environment } from '../../../src/fixtures/environment.ts';
import { SkipSignal } from '../../../src/scope/failure.ts';
import type { Host } from '../../../src/scope/host.ts';
import { nextTurn } from '../../../src/scope/real-time.ts';
import { Scope, type ScopeSink } from '../../../src/scope/scope.ts';
import { checkOptions } from '../../../src/suite/declarer.ts';
import type { FileEnvironment } from '../../../src/suite/observer.ts';
import { StepExecutor } from '../../../src/suite/step-executor.ts';
import type { EnvironmentsHost } from '../../protocol.ts';
import { displayPath } from '../../system/paths.ts';
import { objectWithHooks } from '../hook-module.ts';
import { outsideScopes } from './main-thread-kernel.ts';

/** Starting a database takes longer than a test. */
const TIMEOUT_FACTOR = 10;
/** After Ctrl-C, a set-up gets this long to finish, so that its tear-down finds all that it made. */
const WAIT_WHEN_INTERRUPTED = 2000;

/** One environment, from loading its module to its tear-down. */
export class RunningEnvironment {
  skipReason: string | undefined;
  readonly #specifier: string;
  readonly #host: EnvironmentsHost;
  readonly #executor: StepExecutor;
  readonly #interruption = new AbortController();
  #hooks: Environment | undefined;
  #givingUp: NodeJS.Timeout | undefined;
  /** The failures of the phase that is running, which are reported together. */
  #gathered: Failure[] | undefined;

  constructor(specifier: string, host: EnvironmentsHost, kernelHost: Host) {
    const { root, iteration } = host.settings;
    const name = isAbsolute(specifier) ? displayPath(root, specifier) : specifier;
    const emit: EnvironmentsHost['emit'] = (event) => outsideScopes(() => host.emit(event));
    const sink: ScopeSink = {
      failure: (failure) => (this.#gathered ? this.#gathered.push(failure) : this.#report('running', [failure])),
      notice: (level, text, location) => emit({ type: 'notice', file: '', iteration, level, text, location }),
      output: (stream, text) => emit({ type: 'output', file: '', iteration, stream, text }),
      property: (key, value) => emit({ type: 'property', file: '', iteration, key, value }),
    };
    const scope = new Scope('file', name, sink, kernelHost);
    this.#specifier = specifier;
    this.#host = host;
    // No watchdog follows the main thread, and steps are all that an executor tells its observer.
    const unwatched = { observer: { step: () => {} } } as unknown as FileEnvironment;
    this.#executor = new StepExecutor(scope, runEntry('environment', name), undefined, unwatched);
  }

  get failed(): boolean {
    return this.#executor.scope.failures.length > 0;
  }

  async setUp(onResult: (result: unknown) => void): Promise<void> {
    await this.#phase('setUp', async () => {
      const { name } = this.#executor.scope;
      await this.#step('Loading', async () => {
        const exported = await this.#host.load(this.#specifier);
        const hooks = ['setUp', 'tearDown'];
        const loaded = objectWithHooks<Environment>(
          exported,
          `the environment ${name}`,
          hooks,
          /^(set_up|tear_down)$/i,
        );
        checkOptions(`the environment ${name}`, { timeout: loaded.timeout });
        this.#hooks = loaded;
      });
      if (this.failed || this.skipReason !== undefined) return;
      const signal = AbortSignal.any([this.#executor.signal, this.#interruption.signal]);
      await this.#step('setUp() of', async () => onResult(await this.#hooks?.setUp?.({ signal })));
    });
  }

  /** Cuts a running set-up short. */
  interrupt(): void {
    this.#givingUp = setTimeout(() => this.#executor.giveUpSoon(), WAIT_WHEN_INTERRUPTED);
    this.#interruption.abort();
  }

  async tearDown(): Promise<void> {
    clearTimeout(this.#givingUp);
    await this.#phase('tearDown', async () => {
      await this.#step('tearDown() of', () => this.#hooks?.tearDown?.());
      await this.#executor.finishBody(this.#timeout);
      this.#executor.verifyAndRestore();
    });
    this.#executor.scope.ended = true;
  }

  get #timeout(): number {
    return this.#hooks?.timeout ?? TIMEOUT_FACTOR * this.#host.settings.timeout;
  }

  async #step(what: string, call: () => unknown): Promise<void> {
    const work = async (): Promise<void> => {
      try {
        await call();
      } catch (thrown) {
        if (thrown instanceof SkipSignal)
          this.skipReason = thrown.message || `${this.#executor.scope.name} skipped the run`;
        // What is thrown after Ctrl-C is mostly the echo of the aborted signal.
        else if (!this.#interruption.signal.aborted || (thrown as Error | undefined)?.name !== 'AbortError')
          throw thrown;
      }
    };
    await this.#executor.run({
      what: `${what} ${this.#executor.scope.name}`,
      timeout: this.#timeout,
      site: undefined,
      work,
    });
  }

  async #phase(phase: string, work: () => Promise<void>): Promise<void> {
    const failures: Failure[] = [];
    this.#gathered = failures;
    await work();
    await nextTurn();
    this.#gathered = undefined;
    if (failures.length > 0) this.#report(phase, failures);
  }

  #report(phase: string, failures: readonly Failure[]): void {
    const entry = runEntry('environment', `${this.#executor.scope.name} (${phase})`);
    outsideScopes(() => this.#host.fail(entry, failures));
  }
}
