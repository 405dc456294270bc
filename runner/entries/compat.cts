// What Node gives for 'tmock/compat': the copy that is running, if there is one.

import { loadBundle } from '../system/bundles.ts';
import type * as WorkerBundle from '../worker/jobs/main.ts';

const running = Reflect.get(globalThis, Symbol.for('tmock.compat')) as (() => unknown) | undefined;

export = running?.() ?? loadBundle<typeof WorkerBundle>('worker').loadCompat().namespace;
