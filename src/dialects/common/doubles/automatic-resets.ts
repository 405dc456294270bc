import type { CompatConfig } from '../../../config.ts';
import { currentFile, type RunningFile } from '../file.ts';
import { perFile } from '../kernel.ts';
import { useFakeTimers } from './clock.ts';
import { clearAllMocks, resetAllMocks, restoreAllMocks } from './spies.ts';
import { unstubAllEnvs, unstubAllGlobals } from './stubs.ts';

const RESETS = {
  restoreMocks: restoreAllMocks,
  resetMocks: resetAllMocks,
  clearMocks: clearAllMocks,
  unstubEnvs: unstubAllEnvs,
  unstubGlobals: unstubAllGlobals,
};

export type Resets = Pick<CompatConfig, keyof typeof RESETS>;

export const RESET_KEYS = Object.keys(RESETS) as (keyof Resets)[];

/** Which resets precede each test of this file. The hook that does them is added on first use. */
export const activeResets: () => Resets = perFile(() => {
  const { config, collector } = currentFile('Resetting mocks');
  const active: Resets = Object.fromEntries(RESET_KEYS.map((key) => [key, config[key]]));
  const body = (): void => {
    for (const key of RESET_KEYS) if (active[key]) RESETS[key]();
  };
  // A new list, because a test may be going through the old one.
  const { hooks } = collector.root;
  Object.assign(hooks, { beforeEach: [{ body, site: {}, timeout: undefined }, ...hooks.beforeEach] });
  return active;
});

export function applyConfiguration({ config, rules }: RunningFile): void {
  if (RESET_KEYS.some((key) => config[key])) activeResets();
  if (config.fakeTimers?.enableGlobally) useFakeTimers(rules.timers);
}
