// Preloaded in the threads and processes that tests start, so that these load TypeScript too.
import { register as registerForRequire } from 'tsx/cjs/api';
import { register as registerForImport } from 'tsx/esm/api';

registerForRequire();
registerForImport();
