import { isAbsolute } from 'node:path';
import { createReporter, openReportFile, ReportError, type ReporterName } from '../../reporters/index.ts';
import { Results } from '../../reporters/results.ts';
import type { Reporter, RunEvent } from '../../src/events.ts';
import type { Settings } from '../settings/settings.ts';
import { displayPath } from '../system/paths.ts';
import { UsageError } from '../system/usage-error.ts';
import { EXIT } from './exit-codes.ts';
import { complain, createTerminal } from './terminal.ts';

interface Outlet {
  readonly name: string;
  readonly reporter: Reporter;
  /** Set once the reporter has returned a promise. Later events wait their turn. */
  backlog?: Promise<unknown>;
  broken?: boolean;
}

async function loadCustomReporter(path: string, settings: Settings): Promise<Reporter> {
  const { importDefault } = await import('../loader/main-thread.ts');
  const exported = await importDefault(path, 'The reporter', settings);
  const isClass = typeof exported === 'function' && 'onEvent' in ((exported as { prototype?: object }).prototype ?? {});
  const reporter = (isClass ? Reflect.construct(exported, []) : exported) as Reporter;
  if (typeof reporter.onEvent === 'function') return reporter;
  throw new UsageError(`The default export of ${displayPath(settings.root, path)} has no onEvent(event) method.`);
}

/** Feeds the event stream to the results and to every reporter. One that breaks does not stop the others. */
export class Reporting {
  readonly results = new Results();
  readonly #outlets: Outlet[] = [];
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
      reporting.#outlets.push({ name, reporter: await loadCustomReporter(name, settings) });
    for (const { kind, path } of settings.output)
      reporting.#outlets.push({ name: path, reporter: await openReportFile(kind, path, results) });
    for (const name of names.filter((given) => !isAbsolute(given)))
      reporting.#outlets.push({ name, reporter: await createReporter(name as ReporterName, results, terminal) });
    return reporting;
  }

  readonly emit = (event: RunEvent): void => {
    // In watch mode the workers outlive a run, and may still send what its tests left running.
    if (this.#closed) return;
    this.results.add(event);
    for (const outlet of this.#outlets) {
      if (outlet.backlog) outlet.backlog = outlet.backlog.then(() => this.#deliver(outlet, event));
      else outlet.backlog = this.#deliver(outlet, event);
    }
  };

  /** Notes a report that could not be made. `close` tells of it. */
  addFault(what: string, error: unknown): void {
    this.#faults.push(async () => {
      if (error instanceof ReportError) return error.message;
      const { describeError } = await import('../loader/main-thread.ts');
      return `${what} failed.\n${describeError(error, this.#root)}`;
    });
  }

  /** Call after `runEnd`. Waits for the reporters, and gives the exit code. */
  async close(): Promise<number> {
    this.#closed = true;
    for (const { backlog } of this.#outlets) await backlog;
    for (const describe of this.#faults) complain(await describe());
    const stoppedBy = this.results.end?.stoppedBy;
    if (stoppedBy === 'SIGINT' || stoppedBy === 'SIGTERM') return EXIT[stoppedBy];
    if (this.#faults.length > 0) return EXIT.wrongUse;
    return this.results.failed ? EXIT.failed : EXIT.passed;
  }

  #deliver(outlet: Outlet, event: RunEvent): Promise<unknown> | undefined {
    if (outlet.broken) return undefined;
    try {
      const result = outlet.reporter.onEvent(event);
      if (result instanceof Promise) return result.catch((error) => this.#break(outlet, error));
    } catch (error) {
      this.#break(outlet, error);
    }
    return undefined;
  }

  #break(outlet: Outlet, error: unknown): void {
    outlet.broken = true;
    this.addFault(`The reporter ${displayPath(this.#root, outlet.name)}`, error);
  }
}
