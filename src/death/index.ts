export { exitedWithCode, killedBySignal } from './exit-status.ts';
export {
  assertDeath,
  assertExit,
  type ExpectedStatus,
  type ExpectedStderr,
  expectDeath,
  expectExit,
} from './expect-death.ts';
export type { ExitStatus } from './replay.ts';
