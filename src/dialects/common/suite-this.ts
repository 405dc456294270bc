// The `this` of suites, tests and hooks, as Mocha has it. Suites that have moved to other runners still use it.
import type { StepExecutor } from '../../suite/step-executor.ts';
import type { NodeOptions, SuiteNode } from '../../suite/tree.ts';
import { currentScope, executorOf, skip } from './kernel.ts';

function currentExecutor(): StepExecutor {
  return executorOf(currentScope()) as StepExecutor;
}

/** The methods of `this` in a test or hook. */
const contextMethods = {
  timeout(ms?: number | string): unknown {
    if (ms === undefined) return currentExecutor().timeout;
    currentExecutor().setTimeout(milliseconds(ms));
    return this;
  },
  retries(count: number): unknown {
    currentExecutor().retries = count;
    return this;
  },
  slow(): unknown {
    return this;
  },
  skip,
  get test(): unknown {
    const { name, fullName, file } = currentExecutor().entry;
    const { failures } = currentExecutor().scope;
    return { title: name, fullTitle: () => fullName, file, state: failures.length > 0 ? 'failed' : 'passed' };
  },
  get currentTest(): unknown {
    return this.test;
  },
};

/** `this` in a suite's tests and hooks. What an outer suite's hooks put on it is inherited. */
export function sharedContext(suite: SuiteNode): object {
  const parent = suite.lineage.at(-2);
  suite.thisValue ??= Object.create(parent ? sharedContext(parent) : contextMethods) as object;
  return suite.thisValue;
}

function milliseconds(time: number | string): number {
  const parts = /^(\d+(?:\.\d+)?)\s*(ms|s|m)?$/.exec(String(time));
  if (time === Number.POSITIVE_INFINITY) return 0;
  if (!parts) throw new TypeError(`timeout() wants milliseconds, or text such as '2s', not ${String(time)}.`);
  return Number(parts[1]) * { ms: 1, s: 1000, m: 60_000 }[(parts[2] ?? 'ms') as 'ms' | 's' | 'm'];
}

/** `this` in a `describe`, and what `it()` returns: `it(…).timeout(50)`. */
export function chainedSettings(title: string, options: NodeOptions): object {
  const chain = {
    title,
    timeout: (time?: number | string): unknown => {
      if (time === undefined) return options.timeout;
      options.timeout = milliseconds(time);
      return chain;
    },
    retries: (count: number): unknown => {
      options.retries = count;
      return chain;
    },
    slow: (): unknown => chain,
  };
  return chain;
}
