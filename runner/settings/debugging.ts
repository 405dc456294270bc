import type { OptionValues, Settings } from './settings.ts';

const INSPECT_FLAG = /(?:^|\s)--inspect(?:-brk|-wait)?(?:[=\s]|$)/;

/** What changes when a debugger is asked for, or was attached to tmock itself by Node's flag or by an editor. */
export function debuggingSettings(
  { inspectBrk, timeout, workers, pool }: OptionValues,
  env: NodeJS.ProcessEnv,
): Pick<Settings, 'debugging' | 'timeout' | 'workers' | 'pool'> {
  const nodeFlags = `${process.execArgv.join(' ')} ${env.NODE_OPTIONS ?? ''}`;
  const isInspected = INSPECT_FLAG.test(nodeFlags);
  const debugging = inspectBrk || isInspected || Boolean(env.VSCODE_INSPECTOR_OPTIONS);
  if (!debugging) return { debugging, timeout, workers, pool };
  // A debugger on the runner's own port sees its threads, but no other process.
  return { debugging, timeout: 0, workers: 1, pool: pool ?? (isInspected ? 'threads' : undefined) };
}
