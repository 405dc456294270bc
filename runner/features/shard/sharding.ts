import { groupBy } from '../../../reporters/results/suites.ts';
import { fileKey, type TestInfo } from '../../../src/events.ts';
import type { PlannedFile } from '../../plan/jobs.ts';
import { assignShards, type Shard } from '../../plan/shard.ts';
import { collectTests } from '../../run/collect.ts';
import type { CommandContext, RunPlan } from '../../run/context.ts';
import type { Settings } from '../../settings/settings.ts';
import { hashedName } from '../../system/checksummed-file.ts';
import { toPosix } from '../../system/paths.ts';
import { readTimings } from './timings.ts';

/** What goes to one shard as a whole: a test, or a file. */
interface Piece {
  readonly file: PlannedFile;
  readonly test?: TestInfo;
}

/** A file that does not load cleanly stays whole, so that it fails in exactly one shard. */
async function piecesByTest(files: readonly PlannedFile[], context: CommandContext): Promise<Piece[]> {
  const { tests, brokenFiles } = await collectTests(files, context, false);
  const byFile = groupBy(tests, fileKey);
  return files.flatMap((file): Piece[] => {
    if (brokenFiles.has(fileKey(file))) return [{ file }];
    const declared = (byFile.get(fileKey(file)) ?? []).toSorted((a, b) => a.index - b.index);
    const divided = { ...file, divided: declared.length };
    return declared.map((test) => ({ file: divided, test }));
  });
}

/** A name may hold the path of the checkout, as with `describe(__filename)`. That is no part of the plan. */
function digestOf(pieces: readonly Piece[], homes: readonly number[], settings: Settings): string {
  const { root, filter, testNamePattern } = settings;
  const names = pieces.map(
    ({ file, test }) => test?.id.replaceAll(root, '').replaceAll(toPosix(root), '') ?? fileKey(file),
  );
  return hashedName(JSON.stringify([filter, testNamePattern, names, homes]));
}

function filesOf(pieces: readonly Piece[], inOrder: readonly PlannedFile[]): PlannedFile[] {
  const byFile = groupBy(pieces, ({ file }) => fileKey(file));
  return inOrder.flatMap((file) => {
    const own = byFile.get(fileKey(file));
    if (!own) return [];
    return own[0].test ? { ...own[0].file, indexes: own.flatMap(({ test }) => test?.index ?? []) } : file;
  });
}

/** Whether the files of other shards give the run anything to report. */
async function holdAnything(pieces: readonly Piece[], context: CommandContext): Promise<boolean> {
  const { filter, testNamePattern } = context.settings;
  // A file that declares no tests is a failure, so only a filter can leave nothing of it.
  if (pieces.some(({ test }) => test) || (filter ?? testNamePattern) === undefined) return pieces.length > 0;
  const files = pieces.map(({ file }) => file);
  const { tests, problems } = await collectTests(files, context, false);
  return tests.length > 0 || problems.length > 0;
}

/** Narrows a plan to one shard's part of it. */
export async function selectShard(whole: RunPlan, { index, total }: Shard): Promise<RunPlan> {
  const { context } = whole;
  const { settings } = context;
  const timings = readTimings(settings.timings);
  // Not as named: the order of a shell's glob depends on the machine's locale.
  const files = whole.files.toSorted((a, b) => (fileKey(a) < fileKey(b) ? -1 : 1));
  const byTest = settings.shardBy ? settings.shardBy === 'test' : files.length < total;
  const pieces: Piece[] = byTest ? await piecesByTest(files, context) : files.map((file) => ({ file }));

  const homes = assignShards(
    pieces.map(({ file, test }) => (test ? timings.tests.get(test.id) : timings.files.get(fileKey(file)))),
    total,
  );
  const own = pieces.filter((_, position) => homes[position] === index);
  const others = pieces.filter((_, position) => homes[position] !== index);
  return {
    notes: whole.notes,
    context,
    files: filesOf(own, whole.files),
    shard: { index, total, plan: digestOf(pieces, homes, settings), files: filesOf(pieces, files).length },
    whyEmpty: async () => ((await holdAnything(others, context)) ? undefined : whole.whyEmpty()),
  };
}
