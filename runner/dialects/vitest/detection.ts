import type { Detection } from '../common/detection.ts';

export const detection: Detection = {
  packageName: 'vitest',
  commands: ['vitest'],
  configFile: /^vitest\.config\.[cm]?[jt]s$/,
  fallbackConfigFile: /^vite\.config\.[cm]?[jt]s$/,
  markerFile: /^vitest\.(workspace|projects)\./,
  configFlags: ['--config', '-c'],
  namedConfigFile: /(?:^|[.-])vite(?:st)?(?:rc)?[.-]/,
};
