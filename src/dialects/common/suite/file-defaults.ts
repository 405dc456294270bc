import { perFile } from '../file.ts';

/** From `vi.setConfig`, for what is declared after the call. */
export const fileDefaults = perFile((): { testTimeout?: number; hookTimeout?: number } => ({}));
