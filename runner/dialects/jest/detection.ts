import type { Detection } from '../common/detection.ts';

export const detection: Detection = {
  packageName: 'jest',
  commands: ['jest', 'react-scripts test'],
  configFile: /^jest\.config\.([cm]?[jt]s|json)$/,
  manifestKey: 'jest',
  configFlags: ['--config', '-c'],
  namedConfigFile: /(?:^|[.-])jest(?:rc)?[.-]/,
};
