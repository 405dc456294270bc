import type { Profile } from '../common/profile.ts';

export const nodeTest: Profile = {
  name: 'node-test',
  title: 'node:test',
  specifiers: ['node:test'],
  portableExports: ['mock', 'run'],
  packages: [],
  hasExpect: false,
  modules: { compilesJavaScript: false, testFileIsMain: true },
  hasMetaEnv: false,
  pool: 'processes',
  hasEngine: true,
  sharedRuntime: false,
  variables: ({ slot }) => ({ NODE_TEST_CONTEXT: 'child-v8', NODE_TEST_WORKER_ID: String(slot) }),
};
