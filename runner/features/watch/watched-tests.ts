import type { PlannedFile } from '../../plan/jobs.ts';
import type { CommandContext } from '../../run/context.ts';
import { EXIT } from '../../run/exit-codes.ts';
import { Reporting } from '../../run/reporting.ts';
import { runFiles } from '../../run/run.ts';
import { planOf } from '../../run/run-plan.ts';
import { withSharedRuntime } from '../../run/shared-runtime.ts';
import { printLine } from '../../run/terminal.ts';
import type { Settings } from '../../settings/settings.ts';
import { selectChanged } from '../changed/feature.ts';
import { sourcesOfEach } from '../changed/reach.ts';
import { History } from '../history/history.ts';
import { Failures } from './failures.ts';
import { ImportGraph } from './import-graph.ts';
import { Selection } from './selection.ts';

/** The watched test files, and what is known of each from the last time it ran. */
export class WatchedTests {
  readonly graph = new ImportGraph();
  readonly failures: Failures;
  readonly selection: Selection;
  settings: Settings;
  readonly #context: CommandContext;
  readonly #paths: readonly string[];
  #all: PlannedFile[] = [];

  constructor(paths: readonly string[], context: CommandContext) {
    this.#context = context;
    this.#paths = paths;
    this.settings = context.settings;
    this.selection = new Selection(paths);
    this.failures = new Failures(new History(context.settings).failedPaths());
  }

  /** The selected files that are on disk now. Those that have gone are forgotten. */
  find(): PlannedFile[] {
    const files = this.selection.discover(this.settings);
    const paths = new Set(files.map(({ path }) => path));
    this.graph.keepOnly(paths);
    this.failures.keepOnly(paths);
    this.#all = files;
    return this.selection.filter(files);
  }

  /** The files of the first run. With `--changed` or `--related`, the others wait for a change that can reach them. */
  findFirst(): readonly PlannedFile[] {
    const { settings } = this;
    const files = this.find();
    if (!settings.changed && !settings.related) return files;
    const plan = selectChanged(planOf(files, withSharedRuntime(this.#context, this.#paths, files)));
    for (const note of plan.notes ?? []) printLine(settings, note);
    const chosen = new Set(plan.files);
    for (const [path, reach] of sourcesOfEach(
      files.filter((file) => !chosen.has(file)),
      settings,
    ))
      this.graph.assume(path, reach);
    return plan.files;
  }

  /** Resolves to whether anything went wrong that belongs to no file. */
  async run(files: readonly PlannedFile[], overrides: Partial<Settings> = {}): Promise<boolean> {
    const settings = { ...this.#settingsFor(files), ...overrides };
    const reporting = await Reporting.open(settings);
    const context: CommandContext = {
      ...this.#context,
      settings,
      onUsage: (job, usage) => this.graph.record(job.path, usage),
    };
    const plan = planOf(this.failures.first(files), withSharedRuntime(context, this.#paths, this.#all));
    // A change may well reach only files in which the name filter selects nothing.
    const isPart = files.length < this.selection.filter(this.#all).length;
    for (const { path, only } of files) this.graph.begin(path, only !== undefined);
    try {
      await runFiles(isPart ? { ...plan, whyEmpty: async () => undefined } : plan, reporting);
    } finally {
      for (const path of new Set(files.map((file) => file.path))) this.graph.end(path);
    }
    const code = await reporting.close();
    const { results } = reporting;
    this.failures.update(files, results);
    return code > EXIT.failed || results.tests().some(({ test, status }) => status === 'failed' && test.file === '');
  }

  /** A part of the suite is not held to the thresholds, nor blamed for the files that it does not load. */
  #settingsFor(files: readonly PlannedFile[]): Settings {
    const settings = this.selection.applyTo(this.settings);
    const isWhole = files.length === this.#all.length && !files.some(({ only }) => only) && !settings.testNamePattern;
    return isWhole ? settings : { ...settings, coverage: { ...settings.coverage, all: false, thresholds: undefined } };
  }
}
