import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import type { SourceMapSegment } from '@jridgewell/trace-mapping';
import type { Failure } from '../../../src/events.ts';
import { currentHost } from '../../../src/scope/context.ts';
import { inlineSourceMap } from '../../loader/compile/debuggable-script.ts';

const STOP = '(function failed(message) { debugger; return message; })';

/**
 * Stops a debugger, if one is attached, in a script whose source map is the failure's line. A bare `debugger` statement
 * would show tmock's own code, and an error that was thrown has no frame left to show.
 */
export function breakAtFailure({ message, location }: Failure, root: string): void {
  const lines = location && currentHost().sourceLines(location.file);
  if (!location || !lines) {
    runInThisContext(STOP, { filename: 'tmock:failure' })(message);
    return;
  }
  const path = resolve(root, location.file);
  const line = location.line - 1;
  const mappings: SourceMapSegment[][] = Array.from({ length: line }, () => []);
  mappings.push([[0, 0, line, location.column - 1]]);
  const script = '\n'.repeat(line) + STOP + inlineSourceMap(path, lines.join('\n'), mappings);
  runInThisContext(script, { filename: `${pathToFileURL(path).href}?failure` })(message);
}
