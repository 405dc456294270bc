import { defineConfig } from 'tmock';

export default defineConfig({
  include: ['**/*.test.ts'],
  setupFiles: ['./support/no-children.ts'],
  timeout: 120_000,
  reporter: 'brief',
});
