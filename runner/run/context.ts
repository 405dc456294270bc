import type { Pool } from '../pool/pool.ts';
import type { Job, Usage } from '../protocol.ts';
import type { Settings } from '../settings/settings.ts';
import type { Interruption } from './interruption.ts';

/** What every command gets besides its operands. A command resolves to the exit code. */
export interface CommandContext {
  readonly settings: Settings;
  readonly pool: Pool;
  readonly interruption: Interruption;
  /** Makes the settings again, from the configuration as it is now. */
  readSettings(): Promise<Settings>;
  /** Set by watch mode, which needs to know what each file imports. */
  onUsage?(job: Job, usage: Usage): void;
}
