import { defineConfig } from 'tmock';

export default defineConfig({
  include: ['*.check.ts'],
  alias: { '@shop': './shop.ts' },
  freshPackages: ['*'],
  isolate: 'thread',
  timeout: 60_000,
});
