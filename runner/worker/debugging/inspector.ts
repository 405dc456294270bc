import type { Settings } from '../../settings/settings.ts';
import { loadLibrary } from '../../system/install.ts';

/** Waits for a debugger, unless this worker has one from an earlier file. Returns whether it waited. */
export function awaitDebugger({ inspectPort: { host, port } }: Settings): boolean {
  const inspector = loadLibrary<typeof import('node:inspector')>('node:inspector');
  if (inspector.url() !== undefined) return false;
  inspector.open(port, host);
  if (inspector.url() === undefined)
    throw new Error(`The inspector could not listen on ${host}:${port}. Choose another port with --inspect-port.`);
  inspector.waitForDebugger();
  return true;
}
