// What Node gives for 'tmock': the copy that is running, if there is one.

import { loadBundle } from '../system/bundles.ts';
import type * as WorkerBundle from '../worker/jobs/main.ts';

const running: unknown = Reflect.get(globalThis, Symbol.for('tmock.api'));

export = running ?? loadBundle<typeof WorkerBundle>('worker').publicApi;
