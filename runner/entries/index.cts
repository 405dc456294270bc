// What Node gives for 'tmock': the copy that is running, if there is one.
import { loadBundle } from '../system/bundles.ts';

const running: unknown = Reflect.get(globalThis, Symbol.for('tmock.api'));

export = running ?? loadBundle<typeof import('../worker/jobs/main.ts')>('worker').publicApi;
