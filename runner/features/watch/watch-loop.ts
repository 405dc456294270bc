import { ReportError } from '../../../reporters/index.ts';
import type { PlannedFile } from '../../plan/jobs.ts';
import type { CommandContext } from '../../run/context.ts';
import { EXIT } from '../../run/exit-codes.ts';
import { printError, printNote } from '../../run/terminal.ts';
import type { Settings } from '../../settings/settings.ts';
import { isWithin } from '../../system/paths.ts';
import { UsageError } from '../../system/usage-error.ts';
import { configChanges, configFiles } from '../changed/config-files.ts';
import { FileEvents } from './file-events.ts';
import { KEY_HELP, type KeyCommand, Keys } from './keys.ts';
import { LoopGuard } from './loop-guard.ts';
import { announceRun, announceWaiting, listPaths } from './screen.ts';
import { checkWatchable } from './selection.ts';
import { WatchedTests } from './watched-tests.ts';

/** Waits for a change or a key, runs what that calls for, and waits again. One run at a time. */
export class WatchLoop {
  readonly #context: CommandContext;
  readonly #tests: WatchedTests;
  readonly #events: FileEvents;
  readonly #keys: Keys;
  readonly #guard = new LoopGuard();
  readonly #commands: KeyCommand[] = [];
  #wake = (): void => {};
  #state: 'running' | 'justRan' | 'announcing' | 'waiting' = 'waiting';
  #quitting = false;
  #hasFault = false;
  /** Until the configuration loads again, every change is a reason to try it. */
  #configIsBroken = false;

  constructor(paths: readonly string[], context: CommandContext) {
    const { root, configDir } = context.settings;
    this.#context = context;
    this.#tests = new WatchedTests(paths, context);
    this.#events = new FileEvents(isWithin(configDir, root) ? configDir : root, () => this.#wake());
    this.#keys = new Keys({
      onCommand: (command) => this.#onCommand(command),
      onCancel: () => this.#wake(),
      write: (text) => printNote(this.#tests.settings, text),
    });
    context.interruption.onSignal(() => this.#wake());
    // Nobody reads any more, as after `| head`.
    process.stdout.on('error', () => this.#onCommand({ name: 'quit' }));
  }

  /** Resolves to the exit code. */
  async run(): Promise<number> {
    const { interruption } = this.#context;
    try {
      await this.#events.ready;
      await this.#run(undefined, this.#tests.findFirst());
      while (!this.#quitting && !interruption.signal) await this.#step();
    } finally {
      this.#keys.close();
      await this.#events.close();
    }
    if (interruption.signal) return EXIT[interruption.signal];
    return this.#hasFault || this.#tests.failures.fileCount > 0 ? EXIT.failed : EXIT.passed;
  }

  #onCommand(command: KeyCommand): void {
    if (command.name === 'quit') this.#quitting = true;
    // Keys that are hammered during a run call for one more, not for one each.
    else if (JSON.stringify(command) !== JSON.stringify(this.#commands.at(-1))) this.#commands.push(command);
    if (this.#quitting && this.#state === 'running') process.emit('SIGINT', 'SIGINT');
    this.#wake();
  }

  async #step(): Promise<void> {
    if (this.#state === 'justRan' || (this.#events.pending && !this.#keys.isPrompting)) return this.#followChanges();
    const command = this.#commands.shift();
    if (command) return this.#obey(command);
    if (this.#state === 'announcing') {
      const { failures, selection, settings } = this.#tests;
      const filters = selection.describe(settings);
      announceWaiting({ failingFiles: failures.fileCount, hasFault: this.#hasFault, filters }, settings);
      this.#guard.rest();
      this.#keys.holdPrompts(false);
      this.#state = 'waiting';
    }
    await new Promise<void>((resolve) => {
      this.#wake = resolve;
    });
  }

  async #followChanges(): Promise<void> {
    const { graph, failures, settings } = this.#tests;
    const { touched, added } = await this.#events.take();
    if (this.#quitting || this.#context.interruption.signal) return;
    const failingBefore = failures.fileCount;
    const files = this.#tests.find();
    const paths = files.map(({ path }) => path);
    const due = graph.due(paths, added, settings);
    const config = this.#configIsBroken ? [...touched] : configChanges(touched, graph.files(), settings);

    const restless = this.#state === 'justRan' ? this.#guard.afterRun([...config, ...[...due.values()].flat()]) : [];
    if (this.#state === 'justRan' || failures.fileCount !== failingBefore) this.#state = 'announcing';
    for (const path of restless) graph.accept(path);
    if (restless.length > 0)
      printError(
        `${listPaths(restless, settings)} changed during every run. Does a test write there? Press Enter to run.`,
      );

    const counting = (causes: readonly string[] = []): string[] => causes.filter((path) => !restless.includes(path));
    if (counting(config).length > 0) {
      if (await this.#reconfigure()) await this.#run(`${listPaths(config, settings)} changed`, this.#tests.find());
      return;
    }
    const causes = counting([...due.values()].flat());
    if (causes.length === 0 || this.#configIsBroken) return;
    const reached = files.filter(({ path }) => counting(due.get(path)).length > 0 || failures.isUnfinished(path));
    await this.#run(`${listPaths(causes, settings)} changed`, reached);
  }

  /** Resolves to whether the configuration could be read. */
  async #reconfigure(): Promise<boolean> {
    // Node remembers packages and their manifests for as long as a thread lives.
    this.#context.pool.retireWorkers();
    try {
      this.#tests.settings = checkWatchable(await this.#context.readSettings());
      this.#configIsBroken = false;
    } catch (error) {
      this.#survive(error);
      this.#configIsBroken = true;
      this.#state = 'announcing';
    }
    this.#events.pollAlways(configFiles(this.#tests.settings));
    return !this.#configIsBroken;
  }

  async #obey(command: KeyCommand): Promise<void> {
    const { selection, failures } = this.#tests;
    this.#state = 'announcing';
    if (command.name === 'help') return printNote(this.#tests.settings, `\n${KEY_HELP}`);
    if (command.name === 'all' || command.name === 'path')
      selection.pathFilter = command.name === 'path' ? command.pattern : '';
    if (command.name === 'all' || command.name === 'title')
      selection.setNameFilter(command.name === 'title' ? command.pattern : '');
    if (this.#configIsBroken && !(await this.#reconfigure())) return;

    const { settings } = this.#tests;
    const files = this.#tests.find();
    const failed = failures.among(files);
    this.#guard.rest();
    if (command.name === 'failed')
      return failed.length > 0
        ? this.#run('the failed tests', failures.testsAmong(files))
        : printNote(settings, '\nNo test has failed.\n');
    if (command.name === 'update')
      return this.#run('updating snapshots', failed.length > 0 ? failed : files, { update: true });
    if (files.length === 0 && selection.pathFilter) return printNote(settings, '\nNo test file matches.\n');
    return this.#run(selection.describe(settings).join(' and ') || 'all tests', files);
  }

  /** The first run has no `why`, and there wrong use ends the program. */
  async #run(why: string | undefined, files: readonly PlannedFile[], overrides?: Partial<Settings>): Promise<void> {
    const tests = this.#tests;
    this.#keys.holdPrompts(true);
    if (why) announceRun(why, files.length, tests.settings);
    this.#events.pollAlways(configFiles(tests.settings));
    this.#state = 'running';
    try {
      this.#hasFault = await tests.run(files, overrides);
      this.#state = 'justRan';
    } catch (error) {
      if (!why) throw error;
      this.#survive(error);
      this.#state = 'announcing';
    }
    this.#events.follow(tests.graph.files());
    this.#events.pollAlways(configFiles(tests.settings));
  }

  #survive(error: unknown): void {
    if (!(error instanceof UsageError || error instanceof ReportError)) throw error;
    printError(error.message);
    this.#hasFault = true;
  }
}
