export type { ExitStatus } from '../scope/death-host.ts';
export { exitedWithCode, killedBySignal } from './exit-status.ts';
export {
  assertDeath,
  assertExit,
  type ExpectedStatus,
  expectDeath,
  expectExit,
} from './expect-death.ts';
export type { ExpectedStderr } from './stderr.ts';
