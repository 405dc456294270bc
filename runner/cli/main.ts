import { ReportError } from '../../reporters/index.ts';
import { adopter } from '../dialects/adopter.ts';
import { usesGtestProtocol } from '../features/gtest/detect.ts';
import { Pool } from '../pool/pool.ts';
import type { WorkerKind } from '../protocol.ts';
import type { CommandContext } from '../run/context.ts';
import { EXIT } from '../run/exit-codes.ts';
import { Interruption } from '../run/interruption.ts';
import { flushOutput, printError, tolerateClosedPipes } from '../run/terminal.ts';
import { resolveSettings } from '../settings/resolve.ts';
import { UsageError } from '../system/usage-error.ts';
import { featuresFor } from './features.ts';
import { type CommandName, parseCommandLine } from './program.ts';

type Command = (operands: string[], context: CommandContext) => Promise<number>;

const COMMANDS: Record<CommandName, () => Promise<Command>> = {
  run: async () => (await import('../run/run.ts')).run,
  watch: async () => (await import('../features/watch/command.ts')).watch,
  list: async () => (await import('../features/list/command.ts')).list,
  bisect: async () => (await import('../features/bisect/command.ts')).bisect,
  merge: async () => (await import('../features/merge/command.ts')).merge,
  compare: async () => (await import('../features/compare/command.ts')).compare,
  init: async () => (await import('../features/init/command.ts')).init,
};

async function execute(args: readonly string[], pool: Pool): Promise<number> {
  let markCleanEnd: (() => void) | undefined;
  try {
    const gtest = usesGtestProtocol(args, process.env) ? await import('../features/gtest/protocol.ts') : undefined;
    markCleanEnd = gtest?.touchMarkerFiles(process.env);
    const translated = gtest?.readProtocol(args, process.env, process.cwd());
    const invocation = parseCommandLine(translated?.args ?? args);
    if (!invocation) return EXIT.passed;
    const startedWith = { args, flags: invocation.flags, env: { ...process.env } };
    // Joining reports runs no test, so nothing of another runner's set-up may stop it.
    const source = invocation.command === 'merge' ? { ...adopter, adopt: async () => undefined } : adopter;
    const readSettings = () => resolveSettings(invocation, process.env, process.cwd(), source, translated?.protocol);
    const settings = await readSettings();
    const command = await COMMANDS[settings.listTests && invocation.command === 'run' ? 'list' : invocation.command]();
    return await command(invocation.operands, {
      settings,
      readSettings,
      startedWith,
      featuresFor,
      pool,
      interruption: new Interruption(),
    });
  } catch (error) {
    const isExpected = error instanceof UsageError || error instanceof ReportError;
    printError(isExpected ? error.message : `Internal error. ${(error as Error)?.stack ?? error}`);
    return isExpected ? EXIT.wrongUse : EXIT.failed;
  } finally {
    markCleanEnd?.();
  }
}

export async function main(args: readonly string[], likelyPool: WorkerKind['pool']): Promise<void> {
  const pool = new Pool();
  pool.warmUp(likelyPool);

  let finished = false;
  let outputFailed = false;
  tolerateClosedPipes((error) => {
    outputFailed = true;
    printError(`The output could not be written: ${error.message}`);
  });
  // The configuration, an environment or a reporter may call `process.exit(0)`, or wait for ever.
  process.on('exit', (code) => {
    if (finished || code !== 0) return;
    printError(
      'The run ended before it was finished. Does the configuration, an environment or a reporter exit or hang?',
    );
    process.exitCode = EXIT.failed;
  });

  const code = await execute(args, pool);
  const canExit = await pool.close();
  await flushOutput();
  finished = true;
  // `exit` waits for every thread, and one that is stuck in a system call would never let it go.
  if (!canExit) process.kill(process.pid, 'SIGKILL');
  process.exit(outputFailed && code === EXIT.passed ? EXIT.wrongUse : code);
}
