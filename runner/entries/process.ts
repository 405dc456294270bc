// The program of a worker that is a process.

import { loadBundle } from '../system/bundles.ts';
import type * as WorkerBundle from '../worker/jobs/main.ts';

loadBundle<typeof WorkerBundle>('worker').serveProcess();
