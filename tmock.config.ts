import { availableParallelism } from 'node:os';
import { defineConfig } from 'tmock';

export default defineConfig({
  include: ['test/**/*.test.ts'],
  // Many tests start the command line, which takes its time on a busy machine.
  timeout: 120_000,
  // Many also wait for a time-out or a file watcher, and the cores should not wait with them.
  workers: availableParallelism() + 1,
});
