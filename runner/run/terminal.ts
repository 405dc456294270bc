import type { Terminal } from '../../reporters/output/terminal.ts';
import { oneLine } from '../../reporters/text/printable.ts';
import { escapeWorkflowCommands, IN_TEXT } from '../../reporters/text/workflow-commands.ts';
import type { Settings } from '../settings/settings.ts';

/** Streams that a write has failed on. Node never closes its standard streams, so they do not show it themselves. */
const brokenStreams = new WeakSet<NodeJS.WriteStream>();

/** A reader that closes the pipe has seen enough. The run goes on, for its report files and its exit code. */
export function tolerateClosedPipes(onOtherFault: (error: Error) => void): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (!brokenStreams.has(process.stdout) && error.code !== 'EPIPE' && error.code !== 'ECONNRESET')
      onOtherFault(error);
    brokenStreams.add(process.stdout);
  });
  process.stderr.on('error', () => {});
}

export function print(text: string): void {
  if (!brokenStreams.has(process.stdout)) process.stdout.write(text);
}

/** False if a reporter's output may be parsed, so that nothing else belongs there. */
export function isStdoutHumanReadable({ reporter }: Settings): boolean {
  return reporter.every((name) => ['pretty', 'brief', 'dot', 'gtest', 'github'].includes(name));
}

/** Shows text that is no reporter's. */
export function printNote(settings: Settings, text: string): void {
  if (isStdoutHumanReadable(settings)) print(text);
  else process.stderr.write(text);
}

export function printError(text: string): void {
  process.stderr.write(`tmock: ${text}\n`);
}

/** Resolves when a slow reader has taken everything. */
export async function flushOutput(): Promise<void> {
  for (const stream of [process.stdout, process.stderr])
    if (stream.writableLength > 0 && !stream.destroyed) await new Promise((resolve) => stream.write('', resolve));
}

export function createTerminal(settings: Settings): Terminal {
  return {
    write: print,
    color: settings.color,
    interactive: process.stdout.isTTY === true && process.env.TERM !== 'dumb',
    get columns(): number {
      return process.stdout.columns || 80;
    },
    printTime: settings.printTime ?? true,
    brief: settings.brief ?? false,
    silent: settings.silent,
    env: process.env,
    cwd: settings.root,
  };
}

/** Shows one line that may hold the user's text. */
export function printLine(settings: Settings, text: string): void {
  printNote(settings, `${escapeWorkflowCommands(oneLine(text), IN_TEXT)}\n`);
}

/** Says which other runner's set-up the run follows, if any. */
export function printOrigin(settings: Settings): void {
  const summary = (settings.adopted?.monorepo ?? settings.adopted?.origin)?.summary;
  if (summary) printLine(settings, summary);
}
