import { inProject, type TestInfo } from '../../../src/events.ts';
import { failureAt } from '../../../src/scope/failure.ts';
import { framesOf } from '../../../src/scope/site.ts';
import type { CollectedTest, SuiteNode, TestNode } from '../../../src/suite/tree.ts';
import type { Job, JobFile } from '../../plan/job.ts';
import { orderTests } from '../../plan/order.ts';
import { createSelector } from '../../plan/select.ts';
import type { Place } from '../../protocol.ts';
import type { Settings } from '../../settings/settings.ts';

/** What one file has declared. */
export interface Declared {
  readonly root: SuiteNode;
  readonly tests: readonly CollectedTest[];
}

/** The file's tests that are to run, in order. `problem` is a reason to fail the file, unless it has failed already. */
export function chooseTests(
  { root, tests }: Declared,
  { file, only, indexes, divided }: JobFile,
  { seed, project }: Job,
  settings: Settings,
): { tests: CollectedTest[]; problem?: string } {
  const selected = orderTests(root, tests, seed, settings.shuffle).filter(createSelector(settings));
  const [ids, places] = [only && new Set(only), indexes && new Set(indexes)];
  // The child of a death test is given its id by another worker, which knows no projects.
  const isNamed = (info: TestInfo): boolean => !ids || ids.has(info.id) || ids.has(inProject(info, project).id);
  const chosen = selected.filter(({ info }) => isNamed(info) && (places?.has(info.index) ?? true));
  if (tests.length === 0 && !settings.passWithNoTests && !settings.adopted?.allowsEmptyFiles) {
    const problem = `${file} declares no tests.\nAdd one, exclude the file, or pass --pass-with-no-tests.`;
    return { tests: chosen, problem };
  }
  if (divided === undefined || divided === selected.length) return { tests: chosen };
  return {
    tests: chosen,
    problem: `${file} declared other tests when it was divided into shards.\nUse --shard-by file.`,
  };
}

/** A pattern's test may be written in another file. Its line in this one is then that of its instantiation. */
export function lineOf(node: TestNode, file: string): number | undefined {
  for (const { site } of [node, ...node.suite.lineage.toReversed()]) {
    const frame = framesOf(site).find((candidate) => candidate.file === file);
    if (frame) return frame.line;
  }
  return undefined;
}

/** Where the tests with these ids were declared. */
export function placesOf(tests: readonly CollectedTest[], ids: readonly string[]): Record<string, Place> {
  const wanted = tests.filter(({ info }) => ids.includes(info.id));
  return Object.fromEntries(wanted.map(({ info, node }) => [info.id, failureAt('', true, framesOf(node.site))]));
}
