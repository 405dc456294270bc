import { isAbsolute, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { distDir } from '../../system/install.ts';

const RealError = Error;
const DEPTH = 20;

/** The innermost file on the stack that is neither Node's nor tmock's. */
export function callerPath(): string | undefined {
  const { prepareStackTrace, stackTraceLimit } = RealError;
  const holder: { stack?: NodeJS.CallSite[] } = {};
  try {
    RealError.prepareStackTrace = (_, sites) => sites;
    RealError.stackTraceLimit = DEPTH;
    RealError.captureStackTrace(holder);
    return holder.stack
      ?.map((site) => site.getFileName() ?? '')
      .map((name) => (name.startsWith('file:') ? fileURLToPath(name) : name))
      .find((path) => isAbsolute(path) && !path.startsWith(`${distDir}${sep}`));
  } finally {
    Object.assign(RealError, { prepareStackTrace, stackTraceLimit });
  }
}
