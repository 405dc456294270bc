// Jest's legacy fake timers are mock functions, so they come from the project's own Jest.
import { atFileEnd, currentFile } from '../common/file.ts';
import { perFile } from '../common/kernel.ts';
import { refuse } from '../common/unsupported.ts';
import { projectMocker } from './mocks.ts';

type LegacyTimers = Record<string, ((...args: unknown[]) => unknown) | undefined>;

interface Library {
  LegacyFakeTimers: new (options: object) => LegacyTimers;
}

const { nextTick } = process;

const legacy = perFile((): { timers?: LegacyTimers; isChosen?: boolean } => ({}));

function createTimers(): LegacyTimers {
  const { adopted, config, absolutePath } = currentFile('jest.useFakeTimers()');
  const moduleMocker = projectMocker();
  const library = moduleMocker && adopted?.library<Library>('@jest/fake-timers');
  if (!library)
    refuse('legacyFakeTimers', 'Install expect, jest-mock and @jest/fake-timers to get them, or remove the option.');
  const handleOf = (id: number): object => {
    const handle = { id, ref: () => handle, unref: () => handle };
    return handle;
  };
  const timerConfig =
    'document' in globalThis
      ? { idToRef: (id: number) => id, refToId: (id: number) => id }
      : { idToRef: handleOf, refToId: (handle?: { id: number }) => handle?.id };
  const timers = new library.LegacyFakeTimers({
    global: globalThis,
    moduleMocker,
    timerConfig,
    config: { rootDir: absolutePath('.'), testMatch: [] },
    maxLoops: config.fakeTimers?.timerLimit,
  });
  atFileEnd(() => {
    timers.useRealTimers?.();
    timers.dispose?.();
  });
  return timers;
}

/** The legacy timers, if they are the kind that the file last asked for. */
export function legacyTimers(): LegacyTimers | undefined {
  return legacy().isChosen ? legacy().timers : undefined;
}

export function useLegacyTimers(): void {
  const state = legacy();
  state.timers ??= createTimers();
  state.isChosen = true;
  state.timers.useFakeTimers?.();
}

export function leaveLegacyTimers(): void {
  legacyTimers()?.useRealTimers?.();
  legacy().isChosen = false;
}

/** Node's own code shares `process.nextTick`, and would hang on a mock of it that has been reset. */
export function keepTicksRunning(): void {
  const mock = process.nextTick as { mockImplementation?(real: unknown): void };
  if (legacyTimers()) mock.mockImplementation?.(nextTick);
}

/** Has each of `controls` serve the legacy timers while those are chosen. */
export function withLegacyTimers<Controls extends object>(controls: Controls): Controls {
  const either = (name: string, modern: (...args: unknown[]) => unknown) => {
    return (...args: unknown[]): unknown => {
      const timers = legacyTimers();
      if (!timers) return modern(...args);
      if (!timers[name]) throw new TypeError(`jest.${name}() is not available when using legacy fake timers.`);
      return timers[name](...args);
    };
  };
  return Object.fromEntries(Object.entries(controls).map(([name, modern]) => [name, either(name, modern)])) as Controls;
}
