// The one part of the workers' bundle that runs in the main thread: environments import the same kernel as tests.
import type { Environments, EnvironmentsHost } from '../../protocol.ts';
import { guardMainThread, mainThreadHost } from './main-thread-kernel.ts';
import { addProvided, createProvider } from './provided-data.ts';
import { RunningEnvironment } from './running-environment.ts';

export function createEnvironments(host: EnvironmentsHost): Environments {
  const started: RunningEnvironment[] = [];
  let provider = createProvider({}, true);
  const kernelHost = mainThreadHost(host.settings, () => provider());
  const removeGuards = guardMainThread();
  let isInterrupted = false;

  return {
    async setUp() {
      let data: string | undefined;
      for (const specifier of host.settings.environments) {
        const environment = new RunningEnvironment(specifier, host, kernelHost);
        started.push(environment);
        provider = createProvider({ data }, true);
        await environment.setUp((result) => {
          data = addProvided(data, result);
        });
        if (environment.failed || isInterrupted) return undefined;
        if (environment.skipReason !== undefined) return { data, skipReason: environment.skipReason };
      }
      provider = createProvider({ data }, true);
      return { data };
    },
    interrupt() {
      isInterrupted = true;
      started.at(-1)?.interrupt();
    },
    async tearDown() {
      for (const environment of started.toReversed()) await environment.tearDown();
      removeGuards();
    },
  };
}
