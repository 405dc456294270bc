import type { Clock, Config } from '@sinonjs/fake-timers';
import lazy from '../lazy.cts';
import { currentHost, perFile } from '../scope/context.ts';
import { realNow } from '../scope/real-time.ts';

interface Timeline {
  fake: Clock | undefined;
  /** Added to the reading of whichever clock is in use, so that a change of clock is no jump in time. */
  offset: number;
  onSwitch: (() => void) | undefined;
}

const fileTimeline = perFile((): Timeline => ({ fake: undefined, offset: 0, onSwitch: undefined }));

/** Milliseconds on the clock that the test sees, real or fake. Only differences mean anything. */
export function now(): number {
  const { offset, fake } = fileTimeline();
  return offset + (fake ? fake.performance.now() : realNow());
}

export function installedClock(): Clock | undefined {
  return fileTimeline().fake;
}

/** Sets who is told when the clock changes from real to fake or back. */
export function onClockSwitch(listener: () => void): void {
  fileTimeline().onSwitch = listener;
}

/** Installs a fake clock that timed expectations and waits follow. The caller must see to `uninstallClock`. */
export function installClock(config: Config): Clock {
  const timeline = fileTimeline();
  if (timeline.fake)
    throw new Error('The clock is already fake. Keep the clock that the first call gave, and use that.');
  const at = now();
  const fake = lazy.fakeTimers().install(config);
  timeline.fake = fake;
  timeline.offset = at;
  currentHost().syncBuiltinExports();
  timeline.onSwitch?.();
  return fake;
}

/** Puts the real clock back, if it is not there already. Fake timers that are pending never fire. */
export function uninstallClock(): void {
  const timeline = fileTimeline();
  if (!timeline.fake) return;
  const at = now();
  timeline.fake.uninstall();
  timeline.fake = undefined;
  timeline.offset = at - realNow();
  currentHost().syncBuiltinExports();
  timeline.onSwitch?.();
}
