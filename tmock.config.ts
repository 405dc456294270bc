import { defineConfig } from 'tmock';

export default defineConfig({
  include: ['test/**/*.test.ts'],
  // Many tests start the command line, which takes its time on a busy machine.
  timeout: 120_000,
});
