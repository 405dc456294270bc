import { setFlagsFromString } from 'node:v8';

/** Flags of Node 20's V8, each with its default and its value in a long run. Later versions weigh the matter better. */
const FLAGS = process.versions.v8.startsWith('11.3.')
  ? [
      { name: 'interrupt-budget', usual: 67_584, patient: 20 * 67_584 },
      // A small function is otherwise optimised as soon as it has used up the budget that it got before the change.
      { name: 'max-bytecode-size-for-early-opt', usual: 81, patient: 0 },
    ]
  : [];
/** By then the threads have started, and the run is no short one. */
const FILES_BEFORE_PATIENCE = 6;

function setFlags(mode: 'usual' | 'patient'): void {
  for (const flag of FLAGS) setFlagsFromString(`--${flag.name}=${flag[mode]}`);
}

/**
 * In a run of many files, V8 spends a quarter of the machine on optimising code that is only lukewarm. So it is asked
 * to wait for hotter code. A hot loop is still optimised, some milliseconds later. The flag holds for a whole process.
 */
export class OptimiserThreshold {
  #files = 0;

  noteFileEnd(): void {
    if (++this.#files === FILES_BEFORE_PATIENCE) setFlags('patient');
  }

  /** Call before a thread starts, and when a batch ends: V8 takes cached code only under the flags that made it. */
  restore(): void {
    if (this.#files >= FILES_BEFORE_PATIENCE) setFlags('usual');
    this.#files = 0;
  }
}
