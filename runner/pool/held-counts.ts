import type { Usage } from '../protocol.ts';
import type { WorkerHandle } from './worker-handle.ts';

/** An idle worker answers at once, unless work that a test left behind has made it hang. */
const PATIENCE_MS = 30_000;

/** Asks an idle worker for the coverage that it holds. Resolves to false if it dies or does not answer. */
export function fetchCounts(worker: WorkerHandle, onCounts: (usage: Usage) => void): Promise<boolean> {
  const { listener } = worker;
  return new Promise((resolve) => {
    const end = (hasAnswered: boolean): void => {
      clearTimeout(timer);
      worker.listener = listener;
      resolve(hasAnswered);
    };
    const timer = setTimeout(end, PATIENCE_MS, false);
    worker.listener = {
      onMessage(message) {
        if (message.type !== 'coverage') return listener?.onMessage(message);
        onCounts(message);
        end(true);
      },
      onDeath: () => end(false),
    };
    worker.send({ type: 'sendCounts' });
  });
}
