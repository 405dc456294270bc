import type { Settings } from '../../settings/settings.ts';
import { loadLibrary } from '../../system/install.ts';
import type { Channel } from '../channel.ts';

let isOpen = false;

function inspector(): typeof import('node:inspector') {
  return loadLibrary('node:inspector');
}

/** Waits for a debugger, unless this worker has one from an earlier file. Returns whether it waited. */
export function awaitDebugger({ inspectPort: { host, port } }: Settings, channel: Channel): boolean {
  if (isOpen) return false;
  inspector().open(port, host);
  const url = inspector().url();
  if (url === undefined)
    throw new Error(`The inspector could not listen on ${host}:${port}. Choose another port with --inspect-port.`);
  isOpen = true;
  // Node has printed the address, but what a process prints is kept for the report.
  if (channel.kind === 'process') channel.send({ type: 'debuggerListening', url });
  inspector().waitForDebugger();
  return true;
}

/** Frees the port for the worker that comes next. */
export function releaseDebugger(): void {
  if (isOpen) inspector().close();
  isOpen = false;
}
