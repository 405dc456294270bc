import type { Feature } from '../../run/context.ts';
import { CoverageRun } from './coverage-run.ts';

/** `--coverage` */
export const feature: Feature = {
  startRun({ files, context }) {
    const coverage = new CoverageRun(context.settings);
    return {
      onUsage(_job, usage) {
        if (usage.type === 'coverage') coverage.counts.add(usage.scripts);
      },
      afterJobs: ({ fail, addFault }) =>
        coverage
          .report(files, (message) => fail('Coverage', message))
          .catch((error) => addFault('The coverage report', error)),
    };
  },
};
