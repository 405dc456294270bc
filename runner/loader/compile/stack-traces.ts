import { isAbsolute, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { StackFrame } from '../../../src/events.ts';
import { distDir } from '../../system/install.ts';
import { displayPath } from '../../system/paths.ts';
import { inSourceOfBuiltFile } from './built-files.ts';
import type { CompiledModule } from './compiled-module.ts';
import { HOISTED } from './generated-names.ts';

const MAX_FRAMES = 30;
const FRAME = /^\s+at (?:async )?(.*):(\d+):(\d+)(\)?)$/;
const errorToString = Error.prototype.toString;

function headerOf(error: Error): string {
  try {
    const { code } = error as NodeJS.ErrnoException;
    // Node marks its own errors with a private symbol, and shows their code.
    const isNodeError = Object.getOwnPropertySymbols(error).some(({ description }) => description === 'kIsNodeError');
    return isNodeError ? `${error.name} [${code}]: ${error.message}` : errorToString.call(error);
  } catch {
    return 'Error';
  }
}

/** Makes every `error.stack` name the lines of the source. A map is read only when a stack is. */
export function mapStackTraces(compiledAt: (path: string) => CompiledModule | undefined): void {
  const describe = (site: NodeJS.CallSite): string => {
    const [path, line, column] = [site.getFileName(), site.getLineNumber(), site.getColumnNumber()];
    const module = path ? compiledAt(path) : undefined;
    if (!module || line === null || column === null) return String(site);
    const original = module.map.originalOfFrame({ line: Math.max(line, 1), column: column - 1 });
    const place = `${module.path}:${original.line}:${original.column + 1}`;
    if (site.getFunctionName()?.startsWith(HOISTED)) return place;
    return String(site).replace(`${path}:${line}:${column}`, () => place);
  };
  Error.prepareStackTrace = (error, sites) =>
    headerOf(error) + sites.map((site) => `\n    at ${describe(site)}`).join('');
}

function parseFrame(text: string): StackFrame | undefined {
  const [, place, line, column, closing] = FRAME.exec(text) ?? [];
  if (place === undefined) return undefined;
  // Names and paths may both hold " (", but only a path starts like one.
  const opening = closing ? / \((?=file:|\/|\\\\|[A-Za-z]:[\\/])/.exec(place) : undefined;
  const where = opening ? place.slice(opening.index + 2) : place;
  const name = opening ? place.slice(0, opening.index) : undefined;
  if (name?.includes('(eval at ')) return undefined;
  const file = where.startsWith('file://') ? fileURLToPath(where) : where;
  if (!isAbsolute(file)) return undefined;
  const frame = { file, line: Number(line), column: Number(column) };
  return name === undefined || name.endsWith('<anonymous>') ? frame : { ...frame, name };
}

/** The file of the innermost frame that `skipped` does not match. Undefined if that is one of Node's. */
export function callerIn(stack: string, skipped: RegExp): string | undefined {
  const [, ...frames] = stack.split('\n');
  return parseFrame(frames.find((text) => !skipped.test(text)) ?? '')?.file;
}

/** The frames of a stack that are neither Node's nor tmock's. */
export function userFrames(stack: string, root: string): StackFrame[] {
  const frames: StackFrame[] = [];
  for (const text of stack.split('\n')) {
    const found = parseFrame(text);
    if (!found || found.file.startsWith(`${distDir}${sep}`)) continue;
    const frame = inSourceOfBuiltFile(found);
    if (frames.push({ ...frame, file: displayPath(root, frame.file) }) === MAX_FRAMES) break;
  }
  return frames;
}
