import { join } from 'node:path';
import type { PlannedFile } from '../../plan/jobs.ts';
import { isStdoutHumanReadable, printError, printNote } from '../../run/terminal.ts';
import type { Settings } from '../../settings/settings.ts';
import { Counts } from './counts.ts';
import { measure } from './coverage-map.ts';
import { filesToCover } from './files.ts';
import { render } from './render.ts';
import { ReportsFolder } from './reports-folder.ts';
import { checkThresholds } from './thresholds.ts';

const ERASE_PROGRESS = '\r\x1b[2K';
const FOR_THE_TERMINAL = /^(?:none|teamcity|text.*)$/;

/** The coverage of one run, from the workers' counts to the reports and the verdict. */
export class CoverageRun {
  readonly counts = new Counts();
  readonly #settings: Settings;
  readonly #folder: ReportsFolder | undefined;

  /** Throws, before anything has run, if the reports cannot be written. */
  constructor(settings: Settings) {
    const { reporter, reportsDirectory = join(settings.configDir, 'coverage') } = settings.coverage;
    const writesFiles = reporter?.some(([name, options]) => options?.file || !FOR_THE_TERMINAL.test(name)) ?? true;
    this.#settings = settings;
    this.#folder = writesFiles ? new ReportsFolder(reportsDirectory) : undefined;
  }

  /** Prints and writes the reports. `onMiss` hears of missed thresholds, even if writing then throws. */
  async report(testFiles: readonly PlannedFile[], onMiss: (message: string) => void): Promise<void> {
    const settings = this.#settings;
    const measured = await measure(filesToCover(settings, testFiles), this.counts, settings.coverage.all ?? true);
    const { text, files } = render(measured, settings);
    if (isStdoutHumanReadable(settings) && process.stdout.isTTY && process.env.TERM !== 'dumb')
      printNote(settings, ERASE_PROGRESS);
    if (text) printNote(settings, `\n${text}`);
    if (measured.sources.size === 0) printError('Coverage found no source file. Check coverage.include and exclude.');
    const miss = checkThresholds(measured.map, settings);
    if (miss) onMiss(miss);
    this.#folder?.replace(files);
  }
}
