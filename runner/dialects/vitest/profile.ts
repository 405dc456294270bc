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
  modules: {
    condition: 'import',
    interop: 'lenient',
    lendsCommonJsNames: true,
    importsInTurn: true,
    toleratesEarlyReads: true,
    sealsPackages: true,
  },
  mocker: {
    objects: ['vi', 'vitest'],
    specifiers: ['vitest'],
    hoistedMethods: ['mock', 'unmock', 'hoisted'],
    valueMethod: 'hoisted',
    importMethods: ['mock', 'unmock', 'doMock', 'doUnmock'],
    hoistsTo: 'file',
  },
  passedOver: [
    {
      packages: ['@vitejs/plugin-react', '@vitejs/plugin-react-swc', '@vitejs/plugin-react-oxc'],
      reason: 'Refresh is off under test, and the loader compiles JSX.',
      unlessConfigured: true,
    },
    { packages: ['vite-tsconfig-paths'], reason: 'The loader follows `paths`.', unlessConfigured: true },
    {
      packages: ['vite-plugin-dts', 'vite-plugin-compression', 'vite-plugin-externalize-deps', '@vitejs/plugin-legacy'],
      reason: 'They act only on a build.',
    },
    {
      packages: ['rollup-plugin-visualizer', '@codecov/vite-plugin', '@sentry/vite-plugin'],
      reason: 'They report on a build.',
    },
    {
      packages: ['vite-plugin-checker', 'vite-plugin-inspect', 'vite-plugin-mkcert', '@vitejs/plugin-basic-ssl'],
      reason: 'They serve the development server, and change no module.',
    },
  ],
  hasMetaEnv: true,
  inSourceSpecifier: 'vitest',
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
