// A small bundle of its own. Loading it starts the first thread, which boots while the main thread loads the rest.
import { join } from 'node:path';
import { Piscina } from 'piscina';
import { distDir } from '../system/install.ts';

/** Slots decide how many threads work. Killed ones that are stuck must not count against that. */
const NO_THREAD_LIMIT = 100_000;

export const threads: Piscina = new Piscina({
  filename: join(distDir, 'thread.cjs'),
  minThreads: 1,
  maxThreads: NO_THREAD_LIMIT,
  // With atomics, piscina would freeze a worker's timers while it waits.
  atomics: 'disabled',
  recordTiming: false,
  // Half of Node's default. The rest would be memory that is touched once and then only waits.
  resourceLimits: { maxYoungGenerationSizeMb: 24 },
});

// Each starting worker listens for errors. One that comes at another time is of a thread that has been given up.
threads.setMaxListeners(0);
threads.on('error', () => {});

// From here on a thread starts only for a task.
threads.options.minThreads = 0;
