import { EVENT_FORMAT_VERSION, type RunEvent } from '../../src/events.ts';
import { causeOf, ReportError } from '../output/report-error.ts';
import { oneLine, truncate } from '../text/printable.ts';
import { type Line, MAX_LINE_LENGTH, readLines } from './lines.ts';
import { findEventFault, isKnownType, isRecord } from './validate.ts';

const ADVICE = 'Is this a file that --output ndjson:PATH wrote?';

/** Gives nothing for a line that holds no event to this version. `fail` never returns. */
function parseEvent({ text, end }: Line, fail: (cause: string) => never): RunEvent | undefined {
  if (end === 'limit') fail(`the line is longer than ${MAX_LINE_LENGTH / 2 ** 20} MB`);
  const json = text.trim();
  if (!json) return undefined;
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    // The writer was killed in mid-line. The missing runEnd tells the caller so.
    if (end === 'eof' && json.startsWith('{')) return undefined;
    fail(`the line is not JSON: ${oneLine(truncate(json, 60))}\n${ADVICE}`);
  }
  if (!isRecord(value) || typeof value.type !== 'string')
    return fail(`the line is not an event: it has no "type".\n${ADVICE}`);
  if (
    value.type === 'runStart' &&
    typeof value.formatVersion === 'number' &&
    value.formatVersion > EVENT_FORMAT_VERSION
  )
    fail(
      `it has format version ${value.formatVersion}, and this tmock reads up to ${EVENT_FORMAT_VERSION}. Upgrade tmock.`,
    );
  if (!isKnownType(value.type)) return undefined;
  const fault = findEventFault(value, value.type);
  return fault ? fail(`${fault}.`) : (value as unknown as RunEvent);
}

/**
 * The checked events of an `ndjson` report, read as they are asked for. The first is `runStart`. The last is `runEnd`,
 * unless the file was cut off. Any other fault is a `ReportError` that names the file and line.
 */
export function* readEventFile(path: string): Generator<RunEvent, void> {
  let lineNumber = 0;
  let previous: RunEvent | undefined;
  const fail = (cause: string): never => {
    throw new ReportError(`Cannot read ${path}:${lineNumber}: ${cause}`);
  };
  try {
    for (const line of readLines(path)) {
      lineNumber++;
      const event = parseEvent(line, fail);
      if (!event) continue;
      if (!previous && event.type !== 'runStart') fail(`the first event must be runStart, and is ${event.type}.`);
      if (previous && (event.type === 'runStart' || previous.type === 'runEnd'))
        fail('a second run starts here. Keep each run in a file of its own, and join them with tmock merge.');
      previous = event;
      yield event;
    }
  } catch (error) {
    throw error instanceof ReportError
      ? error
      : new ReportError(`Cannot read ${path}: ${causeOf(error)}.`, { cause: error });
  }
}
