import { resolve } from 'node:path';
import { mergeEventFiles } from '../../../reporters/ndjson/merge.ts';
import { runEntry } from '../../../src/events.ts';
import fastGlob from '../../plan/fast-glob.cts';
import { ResultRecorder } from '../../pool/result-recorder.ts';
import type { CommandContext } from '../../run/context.ts';
import { EXIT } from '../../run/exit-codes.ts';
import { Reporting } from '../../run/reporting.ts';
import type { Settings } from '../../settings/settings.ts';
import { displayPath } from '../../system/paths.ts';
import { isFile, realpath, statOf } from '../../system/real-fs.ts';
import { UsageError } from '../../system/usage-error.ts';
import { MergedCoverage } from '../coverage/merged-coverage.ts';

/** Reading blocks, so the loop pauses this often to let signals and slow reporters have their turn. */
const EVENTS_PER_TURN = 5000;

/** CI systems unpack artifacts into folders, and not every shell expands a glob. */
function filesNamedBy(operand: string, root: string): string[] {
  const path = resolve(root, operand);
  const stat = statOf(path);
  if (stat ? !stat.isDirectory() : !fastGlob().isDynamicPattern(operand)) return [operand];
  const pattern = stat ? '**/*.ndjson' : process.platform === 'win32' ? operand.replaceAll('\\', '/') : operand;
  const found = fastGlob().sync(pattern, { cwd: stat ? path : root, absolute: true, followSymbolicLinks: false });
  if (found.length === 0) throw new UsageError(`${operand} ${stat ? 'holds no .ndjson file' : 'matches no file'}.`);
  return found.map((file) => displayPath(root, file)).sort();
}

function refuseToOverwrite(files: string[], { output, root }: Settings): void {
  const targets = output.filter(({ path }) => isFile(path)).map(({ path }) => realpath(path));
  const input = files.find((file) => isFile(resolve(root, file)) && targets.includes(realpath(resolve(root, file))));
  if (input) throw new UsageError(`--output would overwrite ${input}, which is one of the files to merge.`);
}

function failRun({ emit }: Reporting, at: number, name: string, message: string): void {
  new ResultRecorder({ emit, now: () => at }, 0).fail(runEntry('run', name), { message, fatal: true });
}

/** Each shard may be empty, but not all of them. */
function failIfEmpty(reporting: Reporting, at: number): void {
  const { results } = reporting;
  if (results.start.passWithNoTests || Object.values(results.counts).some((count) => count > 0)) return;
  const message = 'None of the merged files holds a test.\nIf that is expected, pass --pass-with-no-tests.';
  failRun(reporting, at, 'NothingSelected', message);
}

export async function merge(operands: string[], { settings, interruption }: CommandContext): Promise<number> {
  const files = operands.flatMap((operand) => filesNamedBy(operand, settings.root));
  refuseToOverwrite(files, settings);
  const reporting = await Reporting.open(settings);
  const coverage = new MergedCoverage(settings);
  let emitted = 0;
  for (const event of mergeEventFiles(files)) {
    if (event.type === 'runStart' && settings.failOnFlaky) event.failOnFlaky = true;
    if (event.type === 'runEnd' && !settings.passWithNoTests) failIfEmpty(reporting, event.duration);
    if (event.type === 'runEnd')
      coverage.finish(files.length, {
        emit: reporting.emit,
        fail: (name, message) => failRun(reporting, event.duration, name, message),
        addFault: (what, error) => reporting.addFault(what, error),
      });
    if (event.type === 'coverage' || event.type === 'coverageEnd') coverage.add(event);
    else reporting.emit(event);
    if (++emitted % EVENTS_PER_TURN === 0) await new Promise(setImmediate);
    if (interruption.signal) return EXIT[interruption.signal];
  }
  return reporting.close();
}
