import { join } from 'node:path';
import type { CoverageLimits, CoverageReporter } from '../../../src/events.ts';
import { isStdoutHumanReadable, printError, printNote } from '../../run/terminal.ts';
import type { Settings } from '../../settings/settings.ts';
import { createCoverageMap, type MeasuredFile } from './coverage-map.ts';
import { render } from './render.ts';
import { ReportsFolder } from './reports-folder.ts';
import { checkThresholds } from './thresholds.ts';

const ERASE_PROGRESS = '\r\x1b[2K';
const FOR_THE_TERMINAL = /^(?:none|teamcity|text.*)$/;
const DEFAULT_REPORTERS: readonly CoverageReporter[] = [['text'], ['lcovonly'], ['html']];

/** What is to be made of the figures. */
export interface ReportPlan {
  readonly reporter: readonly CoverageReporter[];
  readonly reportsDirectory: string;
  readonly thresholds: readonly CoverageLimits[];
  /** The folder that the thresholds' globs start from. */
  readonly base: string;
}

/** What the settings ask for. Where they are silent, `fallback` holds. */
export function planOf({ coverage, configDir }: Settings, fallback?: ReportPlan): ReportPlan {
  return {
    reporter: coverage.reporter ?? fallback?.reporter ?? DEFAULT_REPORTERS,
    reportsDirectory: coverage.reportsDirectory ?? fallback?.reportsDirectory ?? join(configDir, 'coverage'),
    thresholds: coverage.thresholds ?? fallback?.thresholds ?? [],
    base: coverage.thresholds ? configDir : (fallback?.base ?? configDir),
  };
}

/** From the figures to the reports and the verdict. */
export class CoverageReport {
  readonly #plan: ReportPlan;
  readonly #settings: Settings;
  readonly #folder: ReportsFolder | undefined;

  /** Throws if the reports cannot be written. */
  constructor(plan: ReportPlan, settings: Settings) {
    const writesFiles = plan.reporter.some(([name, options]) => options?.file || !FOR_THE_TERMINAL.test(name));
    this.#plan = plan;
    this.#settings = settings;
    this.#folder = writesFiles ? new ReportsFolder(plan.reportsDirectory) : undefined;
  }

  /** Prints and writes the reports. `onMiss` hears of missed thresholds, even if writing then throws. */
  publish(measured: readonly MeasuredFile[], onMiss: (message: string) => void): void {
    const [{ reporter, thresholds, base }, settings] = [this.#plan, this.#settings];
    const { text, files } = render(measured, reporter, settings);
    if (isStdoutHumanReadable(settings) && process.stdout.isTTY && process.env.TERM !== 'dumb')
      printNote(settings, ERASE_PROGRESS);
    if (text) printNote(settings, `\n${text}`);
    if (measured.length === 0) printError('Coverage found no source file. Check what it includes and excludes.');
    const miss = checkThresholds(createCoverageMap(measured), thresholds, { base, root: settings.root });
    if (miss) onMiss(miss);
    this.#folder?.replace(files);
  }
}
