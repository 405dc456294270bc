import { fileEntry, fileKey, inProject } from '../../../src/events.ts';
import { minimize } from './minimize.ts';
import type { Outcome, Step, Trials } from './trials.ts';

/** Tests that may run before the one in question. Each stage is put in front of those tried so far. */
export interface Stage {
  readonly name: string;
  readonly steps: readonly Step[];
}

/** `alone` is how the test ended by itself. After `steps` it ended the other way. */
interface Dependence {
  readonly alone: Outcome;
  readonly steps: readonly Step[];
  /** `lasting`: it stays that way, even alone. `unsteady`: it is not that way every time. */
  readonly kind: 'steady' | 'lasting' | 'unsteady';
}

export type Finding =
  | Dependence
  | { readonly kind: 'independent'; readonly alone: Outcome; readonly runs: number }
  | { readonly kind: 'flaky' | 'runsOnce'; readonly failures: number; readonly runs: number };

const RUNS_ALONE = 3;
const CHANCES = 3;
/** A test that fails at random half of the time gets through these once in about a thousand searches. */
const CONFIRMATIONS = 5;
const LASTING_SAMPLE = 20;
const FLAKY_SAMPLE = 200;

/** Asks whether steps turn the test from how it ends alone. */
class Search {
  constructor(
    readonly trials: Trials,
    readonly alone: Outcome,
  ) {}

  async explain(added: readonly Step[], all: readonly Step[]): Promise<Dependence | undefined> {
    const suspects = await this.trials.scan(added, this.alone);
    if (suspects && (await this.#hasStayedTurned())) return { kind: 'lasting', alone: this.alone, steps: suspects };
    for (const steps of suspects ? [suspects, all] : [all]) {
      if (!(await this.#everTurns(steps))) continue;
      if (await this.#hasStayedTurned()) return { kind: 'lasting', alone: this.alone, steps };
      const fewest = await this.#preferLoading(await minimize(steps, (some) => this.#turns(some)));
      return { kind: (await this.#isSteady(fewest)) ? 'steady' : 'unsteady', alone: this.alone, steps: fewest };
    }
    return undefined;
  }

  #isTurned(outcome: Outcome): boolean {
    return outcome === (this.alone === 'failed' ? 'passed' : 'failed');
  }

  async #turns(steps: readonly Step[]): Promise<boolean> {
    return this.#isTurned(await this.trials.after(steps));
  }

  /** Pollution need not strike every time, so while trials are cheap it gets more than one chance. */
  async #everTurns(steps: readonly Step[]): Promise<boolean> {
    for (let chance = 0; chance < CHANCES && (chance === 0 || this.trials.wasQuick); chance++)
      if (await this.#turns(steps)) return true;
    return false;
  }

  async #hasStayedTurned(): Promise<boolean> {
    if (!(await this.#turns([]))) return false;
    return (await this.trials.sample(LASTING_SAMPLE, false)).every((outcome) => this.#isTurned(outcome));
  }

  /** If loading a file is enough, none of its tests is to blame. */
  async #preferLoading(steps: readonly Step[]): Promise<readonly Step[]> {
    let kept = steps;
    for (const [position, step] of steps.entries()) {
      if (step.kind !== 'test' || fileKey(step) === fileKey(this.trials.target)) continue;
      const loading = kept.with(position, inProject(fileEntry(step.file), step.project));
      if (await this.#turns(loading)) kept = loading;
    }
    return kept;
  }

  async #isSteady(steps: readonly Step[]): Promise<boolean> {
    for (let round = 0; round < CONFIRMATIONS; round++)
      if ((await this.#turns([])) || !(await this.#turns(steps))) return false;
    return true;
  }
}

function failuresIn(outcomes: readonly Outcome[]): number {
  return outcomes.filter((outcome) => outcome === 'failed').length;
}

/** Finds out what the test's verdict depends on. `onStage` hears of each stage as it begins. */
export async function search(
  trials: Trials,
  stages: readonly Stage[],
  onStage: (stage: Stage) => void,
): Promise<Finding> {
  const outcomes: Outcome[] = [];
  while (outcomes.length < RUNS_ALONE) outcomes.push(await trials.after([]));
  const alone = outcomes[0] as Outcome;

  let found: Dependence | undefined;
  let all: readonly Step[] = [];
  for (const stage of outcomes.every((outcome) => outcome === alone) ? stages : []) {
    if (found || stage.steps.length === 0) continue;
    onStage(stage);
    all = [...stage.steps, ...all];
    found = await new Search(trials, alone).explain(stage.steps, all);
  }
  if (found && found.kind !== 'unsteady') return found;

  outcomes.push(...(await trials.sample(FLAKY_SAMPLE, true)));
  const [failures, runs] = [failuresIn(outcomes), outcomes.length];
  if (failures === 0 || failures === runs) return found ?? { kind: 'independent', alone, runs };
  return { kind: alone === 'passed' && failures === runs - 1 ? 'runsOnce' : 'flaky', failures, runs };
}
