import { writeFileSync } from 'node:fs';
import { flagsWithout } from '../common/flags.ts';
import type { Comparison, RunnerResult } from '../common/reader.ts';

/** As much of Mocha's tests, hooks and runner as the reporter reads. In parallel mode they are copies, with less. */
interface Runnable {
  readonly type: string;
  readonly title: string;
  readonly file?: string;
  readonly ctx?: { readonly currentTest?: Runnable };
  err?: unknown;
  fullTitle(): string;
  retriedTest?(): Runnable | undefined;
}

interface Runner {
  readonly suite: { eachTest(visit: (test: Runnable) => void): void };
  readonly _grep?: RegExp;
  readonly _invert?: boolean;
  on(event: string, listener: (runnable: Runnable, error?: unknown) => void): void;
}

/**
 * Runs inside Mocha, so it may use nothing of this module. Mocha's own JSON reporter would not do: older ones cannot
 * write to a file, and all leave out the tests that a failed hook or `.only` has kept from running.
 */
function report(runner: Runner, resultsFile: string): void {
  const results = new Map<Runnable, RunnerResult>();
  const record = (test: Runnable, status: RunnerResult['status']): void => {
    const first = test.retriedTest?.() || test;
    const name = test.type === 'hook' ? undefined : test.fullTitle();
    if (results.get(first)?.status !== 'failed') results.set(first, { file: test.file ?? '', name, status });
  };
  const addUnreported = (): void =>
    runner.suite.eachTest((test) => {
      const isSelected = (runner._grep?.test(test.fullTitle()) ?? true) !== Boolean(runner._invert);
      if (isSelected && !results.has(test.retriedTest?.() || test)) record(test, 'skipped');
    });
  // By then the runner has its pattern, and `.only` has not pruned the tree yet.
  queueMicrotask(addUnreported);
  runner.on('pass', (test) => record(test, 'passed'));
  runner.on('pending', (test) => record(test, 'skipped'));
  runner.on('fail', (failed, error) => {
    // Mocha's reporters set this, and hooks read it.
    failed.err ??= error;
    const prepared = failed.title.startsWith('"before each" hook') ? failed.ctx?.currentTest : undefined;
    record(prepared?.type === 'test' ? prepared : failed, 'failed');
  });
  runner.on('end', () => {
    addUnreported();
    process.getBuiltinModule('node:fs').writeFileSync(resultsFile, JSON.stringify([...results.values()]));
  });
}

export const comparison: Comparison = {
  argsFor({ args, configFile, paths, resultsFile }) {
    const reporter = `${resultsFile}.reporter.cjs`;
    writeFileSync(
      reporter,
      `module.exports = function (runner) { (${report})(runner, ${JSON.stringify(resultsFile)}); };`,
    );
    return [
      ...(paths.length > 0 ? paths : args.positionals),
      ...flagsWithout(args, ['reporter', 'reporter-option', 'watch', 'bail']),
      ...(configFile ? [`--config=${configFile}`] : []),
      ...['--no-bail', '--no-watch', `--reporter=${reporter}`],
    ];
  },
  resultsIn: (text) => JSON.parse(text),
};
