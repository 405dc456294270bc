// `.every({ max }).until(end)`: silence is judged by instants too, whenever something shows that it has lasted.
import { TIME_EPSILON } from '../time/duration.ts';
import { reportUnsatisfied } from './attribution.ts';
import { heartbeatStopped, pointlessUntil } from './messages/timing.ts';
import type { ExpectationState } from './state/expectation-state.ts';

/** Reports that the heartbeat's next call has not come by its bound, unless that is known. */
export function reportSilence(heartbeat: ExpectationState, at: number): void {
  const { window } = heartbeat;
  if (!window) return;
  const { closing } = window;
  if (window.reportedSilence === closing.bound || (window.missed && !heartbeat.isSatisfied)) return;
  window.reportedSilence = closing.bound;
  window.breached = true;
  window.missed ||= !heartbeat.isSatisfied;
  reportUnsatisfied(heartbeat, () => heartbeatStopped(heartbeat, closing, at));
}

/** Reports a heartbeat that has been silent for too long at the instant `at`. */
export function checkSilence(heartbeat: ExpectationState, at: number): void {
  const { window, cleared, blockers } = heartbeat;
  if (cleared || blockers > 0 || !window?.isHeartbeatDue) return;
  if (at > window.closing.bound + TIME_EPSILON) reportSilence(heartbeat, at);
}

/** Ends the heartbeats that last until `end`, which a call at the instant `at` is about to satisfy. */
export function endHeartbeats(end: ExpectationState, at: number): void {
  for (const heartbeat of end.heartbeats ?? []) {
    if (heartbeat !== end) checkSilence(heartbeat, at);
    if (heartbeat.window) heartbeat.window.hasEnded = true;
  }
}

/** Clauses come in any order, so only verification can tell that an `.until` asks for nothing. */
export function verifyHeartbeat(heartbeat: ExpectationState, at: number): void {
  const { window, until } = heartbeat;
  if (!window || !until) return;
  if (window.gaps?.max !== undefined && !until.cardinality.isSatisfiedBy(0)) checkSilence(heartbeat, at);
  else if (!window.breached) {
    window.breached = true;
    reportUnsatisfied(heartbeat, () => pointlessUntil(heartbeat, until));
  }
}
