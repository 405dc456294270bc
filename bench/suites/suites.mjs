// Real suites that ship inside npm packages. The packages leave out their test configuration, so it is given here.
const REACT = { react: '18.3.1', 'react-dom': '18.3.1' };
const TESTING_LIBRARY = {
  '@testing-library/dom': '10.4.0',
  '@testing-library/jest-dom': '6.6.3',
  '@testing-library/react': '16.1.0',
};
const VITEST = { vitest: '4.1.12', vite: '6' };
const JEST = { jest: '29.7.0', '@babel/preset-env': '7', '@babel/preset-react': '7', '@babel/preset-typescript': '7' };

const BABEL_CONFIG = JSON.stringify({
  presets: [['@babel/preset-env', { targets: { node: 'current' } }], '@babel/preset-react', '@babel/preset-typescript'],
});
const VITEST_SETUP = `import '@testing-library/jest-dom/vitest';
import { cleanup } from '@testing-library/react';
import { afterEach } from 'vitest';
afterEach(cleanup);`;

function vitestFiles(test) {
  const config = { esbuild: { jsx: 'automatic' }, test: { setupFiles: 'setup.js', ...test } };
  return { 'vitest.config.js': `export default ${JSON.stringify(config)};`, 'setup.js': VITEST_SETUP };
}

/** `take` is copied out of the package, and `files` are written beside it. */
export const SUITES = {
  'simple-update-notifier': {
    version: '2.0.0',
    runner: 'jest',
    take: ['src'],
    dependencies: JEST,
    files: { 'babel.config.json': BABEL_CONFIG },
  },
  'react-dropzone': {
    version: '14.2.3',
    runner: 'jest',
    take: ['src', 'testSetup.js'],
    dependencies: {
      ...JEST,
      ...REACT,
      'jest-environment-jsdom': '29.7.0',
      '@testing-library/jest-dom': '5.17.0',
      '@testing-library/react': '13.4.0',
      '@testing-library/react-hooks': '8.0.1',
      'react-test-renderer': '18.3.1',
    },
    files: { 'babel.config.json': BABEL_CONFIG },
  },
  'react-calendar': {
    version: '5.1.0',
    runner: 'vitest',
    take: ['src'],
    dependencies: { ...VITEST, ...REACT, ...TESTING_LIBRARY, 'happy-dom': '20' },
    files: vitestFiles({ environment: 'happy-dom' }),
  },
  '@tanstack/react-query': {
    version: '5.50.1',
    runner: 'vitest',
    take: ['src'],
    dependencies: { ...VITEST, ...REACT, ...TESTING_LIBRARY, jsdom: '26.1.0', 'react-error-boundary': '4.0.13' },
    files: vitestFiles({
      environment: 'jsdom',
      restoreMocks: true,
      server: { deps: { inline: ['@tanstack/query-core'] } },
    }),
  },
};
