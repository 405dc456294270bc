// The file that piscina loads in each thread.

import { loadBundle } from '../system/bundles.ts';
import type * as WorkerBundle from '../worker/jobs/main.ts';

export default loadBundle<typeof WorkerBundle>('worker').serveThread;
