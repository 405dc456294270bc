// The file that piscina loads in each thread.
import { loadBundle } from '../system/bundles.ts';

export default loadBundle<typeof import('../worker/jobs/main.ts')>('worker').serveThread;
