import type { Feature } from '../../run/context.ts';
import { printNote } from '../../run/terminal.ts';
import { UsageError } from '../../system/usage-error.ts';
import { coverageEvents } from './events.ts';
import { CoverageReport, planOf } from './report.ts';
import { RunCounts } from './run-counts.ts';

/** `--coverage` */
export const feature: Feature = {
  startRun({ files, shard, context: { settings } }) {
    if (settings.coverage.fault) throw new UsageError(settings.coverage.fault);
    const isStored = [...settings.reporter, ...settings.output.map(({ kind }) => kind)].includes('ndjson');
    // A shard that cannot be merged is the only place where the thresholds can be checked.
    const isLeftToMerge = shard !== undefined && shard.total > 1 && isStored;
    const plan = planOf(settings);
    const report = new CoverageReport(isLeftToMerge ? { ...plan, thresholds: [] } : plan, settings);
    const counts = new RunCounts(settings);
    return {
      onUsage(job, usage) {
        if (usage.type === 'coverage') counts.add(job, usage.scripts);
      },
      async afterJobs({ emit, fail, addFault }) {
        try {
          const measured = await counts.measure(files);
          if (isStored) for (const event of coverageEvents(measured, plan, settings.root, shard)) emit(event);
          report.publish(measured, (message) => fail('Coverage', message));
          if (isLeftToMerge && plan.thresholds.length > 0)
            printNote(settings, 'The coverage thresholds are left to tmock merge, which sees every shard.\n');
        } catch (error) {
          addFault('The coverage report', error);
        }
      },
    };
  },
};
