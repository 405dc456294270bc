import type { DeathParent, DeathVerdicts, Replay, RunningReplay } from '../../../src/scope/death-host.ts';
import type { ReplayNews } from '../../protocol.ts';
import type { Channel } from '../channel.ts';

/** Adds what the child said to `replay`, and returns whether there is nothing more to wait for. */
function absorb(replay: Replay, news: ReplayNews): boolean {
  switch (news.type) {
    case 'statementReached':
      replay.reached = news.place;
      return false;
    case 'statementSurvived':
      replay.survived = news.how;
      return false;
    case 'rawOutput':
      replay[news.stream] += news.text;
      return false;
    case 'failure':
      (replay.reached === undefined ? replay.obstacles : replay.failures).push(news.failure.message);
      return false;
    case 'died':
      if (news.status) replay.status = news.status;
      else replay.obstacles.push(`It ${news.how}.`);
      return true;
    default:
      return news.type === 'jobEnd';
  }
}

/** Has the main thread start a child for each death statement, and follows it. */
export class ReplayClient implements DeathParent {
  readonly role = 'parent';
  readonly #channel: Channel;
  readonly #running = new Map<number, RunningReplay>();
  #started = 0;

  constructor(channel: Channel) {
    this.#channel = channel;
  }

  start(test: string, earlier: DeathVerdicts): RunningReplay {
    const id = this.#started++;
    let end = (): void => {};
    const ended = new Promise<void>((resolve) => {
      end = resolve;
    });
    const kill = (): void => {
      if (!this.#running.delete(id)) return;
      this.#channel.send({ type: 'endReplay', id });
      this.#announce();
      end();
    };
    const running = { replay: { obstacles: [], failures: [], stdout: '', stderr: '' }, ended, kill };
    this.#running.set(id, running);
    this.#channel.send({ type: 'startReplay', id, test, earlier });
    this.#announce();
    return running;
  }

  onNews(id: number, news: ReplayNews): void {
    const running = this.#running.get(id);
    if (running && absorb(running.replay, news)) running.kill();
  }

  #announce(): void {
    this.#channel.flush();
    // A test that waits for its child has not stalled.
    this.#channel.holdEventLoop(this.#running.size > 0);
  }
}
