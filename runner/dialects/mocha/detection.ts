import type { Detection } from '../common/detection.ts';

export const detection: Detection = {
  packageName: 'mocha',
  commands: ['mocha', '_mocha'],
  configFile: /^\.mocharc\.([cm]?js|jsonc?|ya?ml)$/,
  manifestKey: 'mocha',
  configFlags: ['--config'],
  namedConfigFile: /(?:^|[.-])mocha(?:rc)?[.-]/,
};
