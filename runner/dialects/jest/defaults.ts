/** Those of Jest's defaults that tmock reads, or that configurations build on. */
export function defaultsOf(major: number | undefined) {
  const isOld = major !== undefined && major < 30;
  const ending = isOld ? '[jt]s?(x)' : '?([mc])[jt]s?(x)';
  return {
    moduleFileExtensions: ['js', 'mjs', 'cjs', 'jsx', 'ts', ...(isOld ? [] : ['mts', 'cts']), 'tsx', 'json', 'node'],
    moduleDirectories: ['node_modules'],
    moduleNameMapper: {},
    modulePathIgnorePatterns: [],
    roots: ['<rootDir>'],
    setupFiles: [],
    setupFilesAfterEnv: [],
    snapshotSerializers: [],
    extensionsToTreatAsEsm: [],
    testMatch: [`**/__tests__/**/*.${ending}`, `**/?(*.)+(spec|test).${ending}`],
    testRegex: [],
    testPathIgnorePatterns: ['/node_modules/'],
    coveragePathIgnorePatterns: ['/node_modules/'],
    coverageReporters: ['json', 'text', 'lcov', 'clover'],
    transformIgnorePatterns: ['/node_modules/'],
    watchPathIgnorePatterns: [],
  };
}
