import { each, type SupportTable } from '../common/table.ts';

export const table: SupportTable = {
  majors: [29, 30],
  keys: {
    ...each(
      `automock clearMocks displayName fakeTimers globalSetup globalTeardown globals maxWorkers moduleDirectories
      moduleNameMapper modulePathIgnorePatterns modulePaths passWithNoTests preset projects randomize resetMocks
      resetModules restoreMocks rootDir roots setupFiles setupFilesAfterEnv snapshotFormat snapshotSerializers
      testEnvironment testEnvironmentOptions testMatch testPathIgnorePatterns testRegex testTimeout`,
      'honoured',
    ),
    ...each('bail cache cacheDirectory notify reporters slowTestThreshold verbose watchman', 'harmless'),
  },
  flags: {
    config: { support: 'honoured', takes: 'value', aliases: ['c'] },
    env: { support: 'honoured', takes: 'value', aliases: ['testEnvironment'] },
    maxWorkers: { support: 'honoured', takes: 'value', aliases: ['w'] },
    runInBand: { support: 'honoured', aliases: ['i'] },
    testTimeout: { support: 'honoured', takes: 'value' },
    ...each('passWithNoTests silent', { support: 'honoured' }),
    ...each('selectProjects ignoreProjects', { support: 'honoured', takes: 'list' }),
    ...each('cache ci colors coverage detectOpenHandles forceExit verbose watch watchAll', { support: 'harmless' }),
    bail: { support: 'harmless', takes: 'optional', aliases: ['b'] },
    reporters: { support: 'harmless', takes: 'list' },
  },
};
