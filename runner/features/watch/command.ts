import { discoverFiles } from '../../plan/discover.ts';
import type { CommandContext } from '../../run/context.ts';
import { printOrigin } from '../../run/terminal.ts';
import { checkWatchable } from './selection.ts';
import { WatchLoop } from './watch-loop.ts';

export async function watch(paths: string[], context: CommandContext): Promise<number> {
  checkWatchable(context.settings);
  // A path may go later, but one that is not there at the start is a slip.
  if (paths.length > 0) discoverFiles(paths, context.settings);
  printOrigin(context.settings);
  return new WatchLoop(paths, context).run();
}
