import type { FakeTimersConfig } from '../../../config.ts';
import { perFile } from '../kernel.ts';

/** From `vi.setConfig`, for what is declared or started after the call. */
export const fileDefaults = perFile(
  (): { testTimeout?: number; hookTimeout?: number; fakeTimers?: FakeTimersConfig } => ({}),
);
