export { exitedWithCode, killedBySignal } from './exit-status.ts';
export {
  assertDeath,
  assertExit,
  type ExpectedStatus,
  expectDeath,
  expectExit,
} from './expect-death.ts';
export type { ExitStatus } from './replay.ts';
export type { ExpectedStderr } from './stderr.ts';
