import type { Profile } from '../common/profile.ts';

export const jest: Profile = {
  name: 'jest',
  title: 'Jest',
  specifiers: ['@jest/globals'],
  packages: ['jest', 'ts-jest', '@types/jest', '@jest/globals', 'react-scripts'],
  snapshotHeader: '// jest snapshot',
  hasExpect: true,
  modules: {
    condition: 'require',
    interop: 'compiled',
    lendsCommonJsNames: true,
    assignableExports: true,
    loadsPackages: true,
    testFileIsMain: true,
    // Its suites may match the wording.
    describeMissing: (specifier, importer) => `Cannot find module '${specifier}' from '${importer}'`,
  },
  mocker: {
    objects: ['jest'],
    specifiers: ['@jest/globals'],
    hoistedMethods: ['mock', 'unmock', 'deepUnmock', 'enableAutomock', 'disableAutomock'],
    importMethods: ['mock', 'unmock', 'doMock'],
    hoistsTo: 'block',
    chains: true,
    hoistsConstants: true,
  },
  hasMetaEnv: false,
  pool: 'processes',
  sharedRuntime: false,
  variables: ({ slot }) => ({ NODE_ENV: 'test', JEST_WORKER_ID: String(slot) }),
  dom: {
    pragma: 'jest-environment',
    url: 'http://localhost/',
    packages: { jsdom: 'jest-environment-jsdom', 'happy-dom': '@happy-dom/jest-environment' },
  },
};
