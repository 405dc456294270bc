// The program of a worker that is a process.
import { loadBundle } from '../system/bundles.ts';

loadBundle<typeof import('../worker/jobs/main.ts')>('worker').serveProcess();
