import type { DeathChild, DeathVerdicts } from '../../../src/scope/death-host.ts';
import { releaseOutput } from '../capture-output.ts';
import type { Channel } from '../channel.ts';
import type { ExitGuard } from '../guards/exit-guard.ts';

const kill = process.kill.bind(process);

/** The side of a process that replays a test up to one death statement. */
export function createDeathChild(channel: Channel, exitGuard: ExitGuard, earlier: DeathVerdicts): DeathChild {
  return {
    role: 'child',
    earlier,
    enter(place) {
      channel.send({ type: 'statementReached', place });
      // A statement that waits for ever must hang, and not pass for an exit with code 0.
      channel.holdEventLoop(true);
      releaseOutput();
      exitGuard.release();
    },
    survive(how) {
      channel.send({ type: 'statementSurvived', how });
      kill(process.pid, 'SIGKILL');
    },
  };
}
