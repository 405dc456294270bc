import type { RunEvent } from '../../src/events.ts';
import type { EventSink } from './result-recorder.ts';

/** The file that an event is about. */
function fileOf(event: RunEvent): string | undefined {
  return 'file' in event ? event.file : 'test' in event ? event.test.file : undefined;
}

/**
 * Puts `fileStart` and `fileEnd` around the events of each file of a job. In a group all files load before any runs,
 * so what a file reports as it loads waits here for the file's turn.
 */
export class FileSpans implements EventSink {
  readonly #started = new Map<string, number>();
  readonly #ended = new Set<string>();
  readonly #waiting = new Map<string, RunEvent[]>();

  constructor(
    private readonly sink: EventSink,
    private readonly place: { readonly iteration: number; readonly worker: number },
  ) {}

  now(): number {
    return this.sink.now();
  }

  emit(event: RunEvent): void {
    const file = fileOf(event);
    if (file === undefined || this.#started.has(file)) this.sink.emit(event);
    else this.#waiting.get(file)?.push(event) ?? this.#waiting.set(file, [event]);
  }

  hasStarted(file: string): boolean {
    return this.#started.has(file);
  }

  /** Drops what is waiting of a file that will be reported by another job. */
  forget(file: string): void {
    this.#waiting.delete(file);
  }

  start(file: string): void {
    if (this.#started.has(file)) return;
    const at = this.now();
    this.#started.set(file, at);
    this.sink.emit({ type: 'fileStart', file, ...this.place, at });
    for (const event of this.#waiting.get(file) ?? []) this.sink.emit(event);
    this.#waiting.delete(file);
  }

  end(file: string): void {
    if (this.#ended.has(file)) return;
    this.start(file);
    this.#ended.add(file);
    const at = this.#started.get(file) as number;
    this.sink.emit({ type: 'fileEnd', file, ...this.place, at, duration: this.now() - at });
  }

  /** Ends the files of the job. One that was only loaded is reported if it failed, since the others may need it. */
  endAll(files: readonly string[]): void {
    const failed = [...this.#waiting].filter(([, events]) => events.some(({ type }) => type === 'testEnd'));
    for (const file of [...this.#started.keys(), ...failed.map(([name]) => name), ...files]) this.end(file);
  }
}
