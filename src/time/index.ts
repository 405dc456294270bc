export { type Barrier, barrier } from './barrier.ts';
export { type FakeClock, type FakeClockOptions, fakeClock } from './fake-clock.ts';
export { type Latch, latch } from './latch.ts';
export { consistently, eventually, type PollOptions } from './poll.ts';
