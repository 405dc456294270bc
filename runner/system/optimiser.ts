import { requireOwn } from './install.ts';

/** Node 20's default for `--interrupt-budget`. Later versions weigh the matter better, and gain nothing here. */
const USUAL_BUDGET = process.versions.v8.startsWith('11.3.') ? 67_584 : undefined;
const PATIENCE = 20;
/** By then the threads have started, and the run is no short one. */
const FILES_BEFORE_PATIENCE = 6;

function multiplyThreshold(factor: number): void {
  if (USUAL_BUDGET === undefined) return;
  const { setFlagsFromString } = requireOwn('node:v8') as typeof import('node:v8');
  setFlagsFromString(`--interrupt-budget=${USUAL_BUDGET * factor}`);
}

/**
 * In a run of many files, V8 spends a quarter of the machine on optimising code that is only lukewarm. So it is asked
 * to wait for hotter code. A hot loop is still optimised, some milliseconds later. The flag holds for a whole process.
 */
export class OptimiserThreshold {
  #files = 0;

  noteFileEnd(): void {
    if (++this.#files === FILES_BEFORE_PATIENCE) multiplyThreshold(PATIENCE);
  }

  /** Call before a thread starts, and when a batch ends: V8 takes cached code only under the flags that made it. */
  restore(): void {
    if (this.#files >= FILES_BEFORE_PATIENCE) multiplyThreshold(1);
    this.#files = 0;
  }
}
