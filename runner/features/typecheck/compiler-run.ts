import { spawn } from 'node:child_process';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Typecheck } from '../../system/adopted.ts';
import { hashedName } from '../../system/checksummed-file.ts';
import { realpath } from '../../system/real-fs.ts';
import type { TypecheckOutcome } from '../../system/type-errors.ts';
import { readDiagnostics } from './diagnostics.ts';

/** One run of the project's compiler, beside the tests. */
export interface CompilerRun {
  readonly outcome: Promise<TypecheckOutcome>;
  /** Ends it, and removes what it has left for the workers. */
  stop(): void;
}

export function startCompiler(typecheck: Typecheck, cacheDir: string | undefined): CompilerRun {
  const { command, folder, isIncremental, outcomeFile } = typecheck;
  const [program, ...args] = command;
  const scratch = dirname(outcomeFile);
  mkdirSync(scratch, { recursive: true, mode: 0o700 });
  writeFileSync(outcomeFile, '');
  // A project's own settings may ask for this file, which must not appear among its sources.
  const memory = join(cacheDir ?? scratch, `${hashedName([folder, ...command].join('\0'))}.tsbuildinfo`);
  if (isIncremental) args.push('--incremental', '--tsBuildInfoFile', memory);

  const child = spawn(program, args, { cwd: folder, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  let isStopped = false;
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding('utf8').on('data', (text: string) => {
      output += text;
    });
  child.on('error', ({ message }) => {
    output += message;
  });
  const outcome = new Promise<TypecheckOutcome>((resolve) =>
    child.on('close', (code) => {
      const read = readDiagnostics(output, realpath(folder), code !== 0);
      resolve(read);
      if (isStopped) return;
      writeFileSync(`${outcomeFile}.new`, JSON.stringify(read));
      renameSync(`${outcomeFile}.new`, outcomeFile);
    }),
  );
  const stop = (): void => {
    isStopped = true;
    process.off('exit', stop);
    child.kill();
    rmSync(scratch, { recursive: true, force: true });
  };
  process.on('exit', stop);
  return { outcome, stop };
}
