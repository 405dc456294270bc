import type { FromWorker, ToWorker } from '../protocol.ts';
import type { TransformAnswer, TransformRequest } from '../system/pipeline.ts';

/** A worker's line to the main thread. */
export interface Channel {
  readonly kind: 'thread' | 'process';
  /** Once this returns, the message arrives whatever becomes of the worker. */
  send(message: FromWorker): void;
  /** Asks the main thread to read what was sent now, and not at its next look. With `waits`, blocks until it has acted. */
  flush(waits?: boolean): void;
  /** Blocks until the transform service has answered. */
  ask(request: TransformRequest): TransformAnswer;
  onMessage(listener: (message: ToWorker) => void): void;
  /** While a file runs the channel must not hold the event loop, or nobody could tell that the loop has run dry. */
  holdEventLoop(hold: boolean): void;
}

/** Taken before a test can replace it. */
export const { stringify } = JSON;
