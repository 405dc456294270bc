import { isAbsolute, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { distDir } from '../../system/install.ts';

const RealError = Error;
const { captureStackTrace } = Error;
const DEPTH = 20;

function filesOnStack(above: (...args: never[]) => unknown, depth: number): string[] {
  const { prepareStackTrace, stackTraceLimit } = RealError;
  const holder: { stack?: NodeJS.CallSite[] } = {};
  try {
    RealError.prepareStackTrace = (_, sites) => sites;
    RealError.stackTraceLimit = depth;
    captureStackTrace(holder, above);
    return (holder.stack ?? [])
      .map((site) => site.getFileName() ?? '')
      .map((name) => (name.startsWith('file:') ? fileURLToPath(name) : name));
  } finally {
    Object.assign(RealError, { prepareStackTrace, stackTraceLimit });
  }
}

/** The innermost file on the stack that is neither Node's nor tmock's. */
export function callerPath(): string | undefined {
  return filesOnStack(callerPath, DEPTH).find((path) => isAbsolute(path) && !path.startsWith(`${distDir}${sep}`));
}

/** True also if the stack cannot be read. */
export function mayBeCalledFrom(file: RegExp): boolean {
  const files = filesOnStack(mayBeCalledFrom, DEPTH);
  return files.length === 0 || files.some((path) => file.test(path));
}

/** The file whose code has called `entry`, whoever it belongs to. */
export function directCallerPath(entry: (...args: never[]) => unknown): string | undefined {
  return filesOnStack(entry, 1)[0];
}
