import type { Terminal } from '../../reporters/terminal.ts';
import type { Settings } from '../settings/settings.ts';

let readerGone = false;

/** A reader that closes the pipe has seen enough. The run goes on, for its report files and its exit code. */
export function tolerateClosedPipes(onOtherFault: (error: Error) => void): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (!readerGone && error.code !== 'EPIPE' && error.code !== 'ECONNRESET') onOtherFault(error);
    readerGone = true;
  });
  process.stderr.on('error', () => {});
}

export function print(text: string): void {
  if (!readerGone) process.stdout.write(text);
}

/** False if a reporter's output may be parsed, so that nothing else belongs there. */
export function isStdoutForPeople({ reporter }: Settings): boolean {
  return reporter.every((name) => ['pretty', 'brief', 'gtest', 'github'].includes(name));
}

/** Shows text that is no reporter's. */
export function tell(settings: Settings, text: string): void {
  if (isStdoutForPeople(settings)) print(text);
  else process.stderr.write(text);
}

export function complain(text: string): void {
  process.stderr.write(`tmock: ${text}\n`);
}

/** Resolves when a slow reader has taken everything. */
export async function outputTaken(): Promise<void> {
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
    env: process.env,
    cwd: settings.root,
  };
}
