import type { CoverageEndEvent, CoverageEvent } from '../../../src/events.ts';
import type { EndingRun } from '../../run/context.ts';
import type { Settings } from '../../settings/settings.ts';
import { displayPath } from '../../system/paths.ts';
import { type MeasuredFile, sumOf } from './coverage-map.ts';
import { coverageEvents, storedFile, storedPlan } from './events.ts';
import { CoverageReport, planOf } from './report.ts';

/** Adds up the coverage of stored runs, for `tmock merge`. */
export class MergedCoverage {
  readonly #settings: Settings;
  readonly #files = new Map<string, MeasuredFile>();
  readonly #ends: CoverageEndEvent[] = [];
  /** The files whose text is not the same in all runs. */
  readonly #differing = new Set<string>();

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  add(event: CoverageEvent | CoverageEndEvent): void {
    if (event.type === 'coverageEnd') this.#ends.push(event);
    else this.#addFile(storedFile(event, this.#settings.root));
  }

  /** Reports, and checks the thresholds. `runs` is how many were merged. */
  finish(runs: number, { emit, fail, addFault }: Omit<EndingRun, 'results'>): void {
    const settings = this.#settings;
    const [first] = this.#ends;
    // Shards have left their thresholds to this command. A whole run has checked its own.
    if (!(settings.coverage.enabled ?? first?.shard)) return;
    const fault = this.#findFault(runs);
    if (fault || !first) {
      fail('Coverage', `The coverage cannot be added up, so no threshold was checked.\n${fault}`);
      return;
    }
    try {
      const plan = planOf(settings, storedPlan(first, settings.root));
      const files = [...this.#files.keys()].sort().map((path) => this.#files.get(path) as MeasuredFile);
      for (const event of coverageEvents(files, plan, settings.root)) emit(event);
      new CoverageReport(plan, settings).publish(files, (message) => fail('Coverage', message));
    } catch (error) {
      addFault('The coverage report', error);
    }
  }

  #addFile(file: MeasuredFile): void {
    const { path } = file.data;
    const known = this.#files.get(path);
    // A checkout on Windows may have other line breaks, which moves no line or column.
    if (known && known.source.replaceAll('\r\n', '\n') !== file.source.replaceAll('\r\n', '\n'))
      this.#differing.add(displayPath(this.#settings.root, path));
    else if (!known?.isLoaded) this.#files.set(path, file);
    else if (file.isLoaded) this.#files.set(path, { ...file, data: sumOf([known.data, file.data]) });
  }

  #findFault(runs: number): string | undefined {
    const advice = 'Run each with --coverage --output ndjson:PATH, or merge with --no-coverage.';
    if (this.#ends.length === 0) return `None of the merged files holds coverage.\n${advice}`;
    const total = this.#ends[0]?.shard?.total;
    const wanted = total ?? runs;
    if (this.#ends.length < wanted)
      return `Only ${this.#ends.length} of the ${wanted} ${total ? 'shards' : 'runs'} gave any.\n${advice}`;
    if (this.#differing.size === 0) return undefined;
    return `The runs measured different versions of ${[...this.#differing].join(', ')}.\nRun them all on one commit.`;
  }
}
