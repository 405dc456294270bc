import { asListed, listableFullName } from '../../../reporters/list.ts';
import { groupBy } from '../../../reporters/results/suites.ts';
import { filterFor } from '../../../reporters/text/rerun.ts';
import { fileKey } from '../../../src/events.ts';
import { collectTests } from '../../run/collect.ts';
import type { RunPlan } from '../../run/context.ts';
import { planOf } from '../../run/run-plan.ts';

/**
 * CTest hands a listed name back as the filter, unescaped. Read as a pattern, `A.foo-bar` would also run `A.foo` and
 * take on its verdict. So a pattern that is some test's name, as declared or as listed, selects only that.
 */
export async function selectExactName(plan: RunPlan, pattern: string): Promise<RunPlan> {
  if (!/[-:*?\\%]/.test(pattern) || !pattern.includes('.')) return plan;
  const { context } = plan;
  const withFilter = (filter?: string) => ({ ...context, settings: { ...context.settings, filter } });
  const { tests } = await collectTests(plan.files, withFilter(undefined), false);
  const listed = asListed(tests).map(({ suite, name }) => `${suite}.${name}`);
  const named = tests.filter(
    (test, index) => test.fullName === pattern || listed[index] === pattern || listableFullName(test) === pattern,
  );
  if (named.length === 0) return plan;

  const byFile = groupBy(named, fileKey);
  const files = plan.files.flatMap((planned) => {
    const only = byFile.get(fileKey(planned))?.map(({ id }) => id);
    return only ? { ...planned, only } : [];
  });
  return planOf(files, withFilter([...new Set(named.map(({ fullName }) => filterFor(fullName)))].join(':')));
}
