import { fileKey, type OutputEvent } from '../../src/events.ts';
import type { Attachments, Printed } from './test-result.ts';

/** How many characters of passing tests' output the reports hold in all. */
const MAX_PASSING_OUTPUT = 32 * 1024 * 1024;
/** Far more than can run at once. It bounds what is printed after its file has ended. */
const MAX_OPEN_FILE_RUNS = 1024;
const DROPPED = '[Output dropped: the reports already hold 32 MB from passing tests.]\n';

/**
 * Keeps one iteration's output for each test: the first seen, until another one fails. Other iterations' output is
 * held only while their file runs, so memory stays flat under `--repeat`.
 */
export class OutputStore {
  readonly #held = new Map<string, Map<Attachments, Printed[]>>();
  #passingSize = 0;

  add(owner: Attachments, event: OutputEvent): void {
    const { iteration, stream, text } = event;
    const file = fileKey(event);
    owner.outputIteration ??= iteration;
    const chunks = owner.outputIteration === iteration ? keptBy(owner) : this.#heldFor(owner, `${iteration} ${file}`);
    const last = chunks.at(-1);
    if (last?.stream === stream) last.text += text;
    else chunks.push({ stream, text });
  }

  /** Keeps this iteration's output from now on. */
  prefer(owner: Attachments, file: string, iteration: number): void {
    if (owner.outputIteration === iteration) return;
    owner.outputIteration = iteration;
    owner.output = this.#held.get(`${iteration} ${file}`)?.get(owner);
  }

  passed(owner: Attachments): void {
    for (const { text } of owner.output ?? []) this.#passingSize += text.length;
    if (owner.output && this.#passingSize > MAX_PASSING_OUTPUT) owner.output = [{ stream: 'stdout', text: DROPPED }];
  }

  fileEnded(file: string, iteration: number): void {
    this.#held.delete(`${iteration} ${file}`);
  }

  #heldFor(owner: Attachments, fileRun: string): Printed[] {
    const owners = this.#held.get(fileRun) ?? new Map<Attachments, Printed[]>();
    const chunks = owners.get(owner) ?? [];
    this.#held.set(fileRun, owners.set(owner, chunks));
    if (this.#held.size > MAX_OPEN_FILE_RUNS) this.#held.delete(this.#held.keys().next().value as string);
    return chunks;
  }
}

function keptBy(owner: Attachments): Printed[] {
  owner.output ??= [];
  return owner.output;
}
