import type { Profile } from '../common/profile.ts';

export const mocha: Profile = {
  name: 'mocha',
  title: 'Mocha',
  specifiers: [],
  ownSpecifiers: ['mocha'],
  packages: ['mocha'],
  hasExpect: false,
  modules: { compilesJavaScript: false },
  hasMetaEnv: false,
  pool: 'processes',
  hasEngine: true,
  sharedRuntime: true,
  variables: () => ({}),
};
