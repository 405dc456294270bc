import type { Clock, Config } from '@sinonjs/fake-timers';
import lazy from '../lazy.cts';
import { currentHost } from '../scope/context.ts';
import { realNow } from '../scope/real-time.ts';

let fake: Clock | undefined;
/** Added to the reading of whichever clock is in use, so that a change of clock is no jump in time. */
let offset = 0;
let switched: (() => void) | undefined;

/** Milliseconds on the clock that the test sees, real or fake. Only differences mean anything. */
export function now(): number {
  return offset + (fake ? fake.performance.now() : realNow());
}

export function installedClock(): Clock | undefined {
  return fake;
}

/** Sets who is told when the clock changes from real to fake or back. */
export function onClockSwitch(listener: () => void): void {
  switched = listener;
}

/** Installs a fake clock that timed expectations and waits follow. The caller must see to `uninstallClock`. */
export function installClock(config: Config): Clock {
  if (fake) throw new Error('The clock is already fake. Keep the clock that the first call gave, and use that.');
  const at = now();
  fake = lazy.fakeTimers().install(config);
  offset = at;
  currentHost().syncBuiltinExports();
  switched?.();
  return fake;
}

/** Puts the real clock back, if it is not there already. Fake timers that are pending never fire. */
export function uninstallClock(): void {
  if (!fake) return;
  const at = now();
  fake.uninstall();
  fake = undefined;
  offset = at - realNow();
  currentHost().syncBuiltinExports();
  switched?.();
}
