import { mergeEventFiles } from '../../reporters/ndjson/merge.ts';
import type { CommandContext } from './context.ts';
import { Reporting } from './reporting.ts';

export async function merge(files: string[], { settings }: CommandContext): Promise<number> {
  const reporting = await Reporting.open(settings);
  for (const event of mergeEventFiles(files)) reporting.emit(event);
  return reporting.close();
}
