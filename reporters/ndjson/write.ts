import type { Reporter, RunEvent } from '../../src/events.ts';

const MAX_BUFFERED = 64 * 1024;
const MAX_DELAY_MS = 50;

/** The stream itself, one event a line. Lines are written in batches, and soon enough to follow a run by them. */
export function createNdjsonReporter(write: (text: string) => void): Reporter {
  let buffered = '';
  let timer: NodeJS.Timeout | undefined;
  let fault: unknown;

  function flush(): void {
    const text = buffered;
    buffered = '';
    clearTimeout(timer);
    timer = undefined;
    write(text);
  }

  /** A timer has no caller to throw to, so the next event does it. */
  function flushLater(): void {
    try {
      flush();
    } catch (error) {
      fault = error;
    }
  }

  return {
    onEvent(event: RunEvent): void {
      if (fault) throw fault;
      buffered += `${JSON.stringify(event)}\n`;
      if (event.type === 'runStart' || event.type === 'runEnd' || buffered.length > MAX_BUFFERED) flush();
      else timer ??= setTimeout(flushLater, MAX_DELAY_MS).unref();
    },
  };
}
