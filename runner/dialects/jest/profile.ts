import type { Profile } from '../common/profile.ts';
import { ENVIRONMENT_PACKAGES } from './shared/environment-names.ts';

interface JestObject {
  enableAutomock(): void;
  resetModules(): void;
}

export const jest: Profile = {
  name: 'jest',
  title: 'Jest',
  specifiers: ['@jest/globals'],
  packages: ['jest', 'ts-jest', '@types/jest', '@jest/globals', 'react-scripts'],
  snapshotHeader: '// jest snapshot',
  hasExpect: true,
  isDefaultFor: 'globals',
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
  passedOver: [
    {
      packages: ['babel-jest'],
      reason: 'With no configuration of Babel, it only hoists mocks, as the loader does.',
      unlessConfigured: true,
    },
  ],
  hasMetaEnv: false,
  pool: 'processes',
  sharedRuntime: false,
  variables: ({ slot }, { NODE_ENV = 'test' }) => ({ NODE_ENV, JEST_WORKER_ID: String(slot) }),
  openFile: async (file) => (await import('./worker/open-file.ts')).openFile(file),
  prepareFile({ adopted, require, beforeEach }) {
    const object = (): JestObject => (require('@jest/globals') as { jest: JestObject }).jest;
    if (adopted.automock) object().enableAutomock();
    if (adopted.resetModules) beforeEach(() => object().resetModules());
  },
  dom: {
    pragma: 'jest-environment',
    url: 'http://localhost/',
    packages: ENVIRONMENT_PACKAGES,
  },
};
