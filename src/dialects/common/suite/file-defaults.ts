import { perFile } from '../kernel.ts';

/** From `vi.setConfig`, for what is declared after the call. */
export const fileDefaults = perFile((): { testTimeout?: number; hookTimeout?: number } => ({}));
