import { basename, dirname, join } from 'node:path';
import { type CompatFile, currentFile, type RunningFile } from '../file.ts';
import { perFile } from '../kernel.ts';
import { parseSnapFile, printSnapFile, type SnapFile } from './snap-format.ts';

export function snapPath({ path, snapshotPath }: CompatFile): string {
  return snapshotPath ?? join(dirname(path), '__snapshots__', `${basename(path)}.snap`);
}

function parse(file: RunningFile, text: string | undefined): SnapFile {
  return parseSnapFile(text, file.shownPath(snapPath(file)), file.rules.snapshots, file.knownSnapshots);
}

/** The test file's snapshots as they were when the first was asked for. */
export const storedSnapshots: () => SnapFile = perFile(() => {
  const file = currentFile('A snapshot');
  return parse(file, file.readText(snapPath(file)));
});

/** Changes the entries as they are on disk now: other workers and shards may have written theirs. */
export function editSnapshots(edit: (entries: Map<string, string>) => void): void {
  const file = currentFile('A snapshot');
  file.rewrite(snapPath(file), (text) => {
    const content = parse(file, text);
    edit(content.entries);
    return content.entries.size > 0 ? printSnapFile(content) : undefined;
  });
}
