import { currentScope } from '../../../src/scope/context.ts';
import type { Scope } from '../../../src/scope/scope.ts';
import { executorOf } from '../../../src/suite/step-executor.ts';
import { recordStrayError, type StrayOrigin, strayErrorRules } from '../../../src/suite/stray-errors.ts';
import { refuseExit } from './refusal.ts';

/** Other listeners can print it like the origin that Node gives. */
const FROM_A_WINDOW: object = Object('uncaughtException');

/** Reports what a window has swallowed as if nobody had caught it. */
export function reportUncaught(error: unknown): void {
  (process as NodeJS.EventEmitter).emit('uncaughtException', error, FROM_A_WINDOW);
}

/** Turns what would end the worker, `process.exit` and errors that nobody catches, into failures of a test. */
export class ExitGuard {
  readonly #listeners: [event: string, listener: (thrown: unknown) => void][] = [];
  readonly #ownerOf = new WeakMap<object, Scope | undefined>();
  /** An engine's say in whose fault an error is. It returns whether it has dealt with it. */
  onUncaught: ((thrown: unknown, origin: StrayOrigin) => boolean) | undefined;
  #isReleased = false;

  constructor() {
    const { exit } = process;
    process.exit = (code) => {
      // Node itself ends a crashed thread through here, when a test has removed the listeners that catch errors.
      const hasCrashed = (process as { _exiting?: boolean })._exiting;
      if (this.#isReleased || hasCrashed) exit.call(process, code ?? process.exitCode);
      const { exitMessage } = strayErrorRules();
      if (exitMessage) throw new Error(exitMessage.replace('%s', () => String(code ?? process.exitCode ?? 0)));
      executorOf(currentScope())?.giveUpSoon();
      return refuseExit(`process.exit(${code ?? ''})`);
    };
    this.#catch('uncaughtException', 'exception');
    this.#catch('unhandledRejection', 'rejection');
    // Its test has already failed.
    process.on('rejectionHandled', () => {});
    process.on('newListener' as 'message', (_, listener) => void this.#ownerOf.set(listener as object, currentScope()));
  }

  /** Lets the process exit and crash, for the statement of a death test. */
  release(): void {
    this.#isReleased = true;
    for (const [event, listener] of this.#listeners) process.off(event, listener);
  }

  /** Such an error fails the test that started the work, unless that very test listens for it. */
  #catch(event: 'uncaughtException' | 'unhandledRejection', origin: StrayOrigin): void {
    const onError = (thrown: unknown, source?: unknown): void => {
      const { isReal } = strayErrorRules();
      if (this.onUncaught?.(thrown, origin) || (isReal && source !== FROM_A_WINDOW && !isReal())) return;
      const scope = currentScope();
      const listeners = isReal ? [] : process.listeners(event as 'uncaughtException');
      if (scope?.kind === 'test' && listeners.some((listener) => this.#ownerOf.get(listener) === scope)) return;
      if (strayErrorRules().yieldsToListeners && listeners.some((listener) => this.#ownerOf.get(listener))) return;
      if (!recordStrayError(thrown, origin)) throw thrown;
    };
    // First, because a `once` listener has gone by the time that later ones run.
    process.prependListener(event as 'uncaughtException', onError);
    this.#listeners.push([event, onError]);
  }
}
