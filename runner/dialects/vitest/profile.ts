import type { Profile } from '../common/profile.ts';

export const vitest: Profile = {
  name: 'vitest',
  title: 'Vitest',
  specifiers: ['vitest'],
  packages: ['vitest'],
  snapshotHeader: '// vitest snapshot',
  hasExpect: true,
  isDefaultFor: 'imports',
  hiddenGlobals: ['jest'],
  modules: { condition: 'import', interop: 'lenient', lendsCommonJsNames: true, sealsPackages: true },
  mocker: {
    objects: ['vi', 'vitest'],
    specifiers: ['vitest'],
    hoistedMethods: ['mock', 'unmock', 'hoisted'],
    valueMethod: 'hoisted',
    importMethods: ['mock', 'unmock', 'doMock', 'doUnmock'],
    hoistsTo: 'file',
  },
  hasMetaEnv: true,
  pool: 'processes',
  sharedRuntime: false,
  variables: ({ slot, jobNumber }, { NODE_ENV = 'test' }) => ({
    NODE_ENV,
    TEST: 'true',
    VITEST: 'true',
    VITEST_POOL_ID: String(slot),
    VITEST_WORKER_ID: String(jobNumber),
  }),
  dom: { pragma: 'vitest-environment' },
};
