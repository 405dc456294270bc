import type { Profile } from './common/profile.ts';
import { jest } from './jest/profile.ts';
import { mocha } from './mocha/profile.ts';
import { nodeTest } from './node-test/profile.ts';
import { vitest } from './vitest/profile.ts';

/** The runners whose suites tmock runs. Of two that fit equally, the earlier is taken. */
export const PROFILES: readonly Profile[] = [vitest, jest, mocha, nodeTest];

export function profileNamed(name: string | undefined): Profile | undefined {
  return PROFILES.find((profile) => profile.name === name);
}
