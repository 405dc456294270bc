import { isAbsolute } from 'node:path';
import { createReporter, openReportFile, ReportError, type ReporterName } from '../../reporters/index.ts';
import { Results } from '../../reporters/results/results.ts';
import type { Reporter, RunEvent } from '../../src/events.ts';
import type { Settings } from '../settings/settings.ts';
import { displayPath } from '../system/paths.ts';
import { UsageError } from '../system/usage-error.ts';
import { EXIT } from './exit-codes.ts';
import { createTerminal, printError } from './terminal.ts';

interface Subscriber {
  readonly name: string;
  readonly reporter: Reporter;
  /** Set once the reporter has returned a promise. Later events wait their turn. */
  backlog?: Promise<unknown>;
  broken?: boolean;
}

async function loadCustomReporter(path: string, settings: Settings): Promise<Reporter> {
  const { importDefault } = await import('../loader/modules/main-thread.ts');
  const exported = await importDefault(path, 'The reporter', settings);
  const isClass = typeof exported === 'function' && 'onEvent' in ((exported as { prototype?: object }).prototype ?? {});
  const reporter = (isClass ? Reflect.construct(exported, []) : exported) as Reporter;
  if (typeof reporter.onEvent === 'function') return reporter;
  throw new UsageError(`The default export of ${displayPath(settings.root, path)} has no onEvent(event) method.`);
}

/** Feeds the event stream to the results and to every reporter. One that breaks does not stop the others. */
export class Reporting {
  readonly results = new Results();
  readonly #subscribers: Subscriber[] = [];
  readonly #faults: (() => Promise<string>)[] = [];
  readonly #root: string;
  #closed = false;

  private constructor(root: string) {
    this.#root = root;
  }

  /** Throws, before anything has run, if a reporter cannot be loaded or a report cannot be written. */
  static async open(settings: Settings): Promise<Reporting> {
    const reporting = new Reporting(settings.root);
    const { results } = reporting;
    const terminal = createTerminal(settings);
    const names = [...new Set(settings.reporter)];
    // Custom reporters go first, so that the summary stays the last line.
    for (const name of names.filter((given) => isAbsolute(given)))
      reporting.#subscribers.push({ name, reporter: await loadCustomReporter(name, settings) });
    for (const { kind, path } of settings.output)
      reporting.#subscribers.push({ name: path, reporter: await openReportFile(kind, path, results) });
    for (const name of names.filter((given) => !isAbsolute(given)))
      reporting.#subscribers.push({ name, reporter: await createReporter(name as ReporterName, results, terminal) });
    return reporting;
  }

  readonly emit = (event: RunEvent): void => {
    // In watch mode the workers outlive a run, and may still send what its tests left running.
    if (this.#closed) return;
    this.results.add(event);
    for (const subscriber of this.#subscribers) {
      if (subscriber.backlog) subscriber.backlog = subscriber.backlog.then(() => this.#deliver(subscriber, event));
      else subscriber.backlog = this.#deliver(subscriber, event);
    }
  };

  /** Notes a report that could not be made. `close` tells of it. */
  addFault(what: string, error: unknown): void {
    this.#faults.push(async () => {
      if (error instanceof ReportError) return error.message;
      const { describeError } = await import('../loader/modules/main-thread.ts');
      return `${what} failed.\n${describeError(error, this.#root)}`;
    });
  }

  /** Call after `runEnd`. Waits for the reporters, and gives the exit code. */
  async close(): Promise<number> {
    this.#closed = true;
    for (const { backlog } of this.#subscribers) await backlog;
    for (const describe of this.#faults) printError(await describe());
    const stoppedBy = this.results.end?.stoppedBy;
    if (stoppedBy === 'SIGINT' || stoppedBy === 'SIGTERM') return EXIT[stoppedBy];
    if (this.#faults.length > 0) return EXIT.wrongUse;
    return this.results.failed ? EXIT.failed : EXIT.passed;
  }

  #deliver(subscriber: Subscriber, event: RunEvent): Promise<unknown> | undefined {
    if (subscriber.broken) return undefined;
    try {
      const result = subscriber.reporter.onEvent(event);
      if (result instanceof Promise) return result.catch((error) => this.#break(subscriber, error));
    } catch (error) {
      this.#break(subscriber, error);
    }
    return undefined;
  }

  #break(subscriber: Subscriber, error: unknown): void {
    subscriber.broken = true;
    this.addFault(`The reporter ${displayPath(this.#root, subscriber.name)}`, error);
  }
}
