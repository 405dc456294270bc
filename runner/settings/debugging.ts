import type { OptionValues, Settings } from './settings.ts';

const INSPECT_FLAG = /(?:^|\s)--inspect(?:-brk|-wait)?(?:[=\s]|$)/;

/** What changes when a debugger is asked for, or was attached to tmock itself by Node's flag or by an editor. */
export function debuggingSettings(
  { inspectBrk, timeout, workers }: OptionValues,
  env: NodeJS.ProcessEnv,
): Pick<Settings, 'debugging' | 'timeout' | 'workers'> {
  const nodeFlags = `${process.execArgv.join(' ')} ${env.NODE_OPTIONS ?? ''}`;
  const debugging = inspectBrk || INSPECT_FLAG.test(nodeFlags) || Boolean(env.VSCODE_INSPECTOR_OPTIONS);
  return debugging ? { debugging, timeout: 0, workers: 1 } : { debugging, timeout, workers };
}
