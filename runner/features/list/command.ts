import { asListed, formatList } from '../../../reporters/list.ts';
import { ReportTarget } from '../../../reporters/output/report-target.ts';
import { collectTests } from '../../run/collect.ts';
import type { CommandContext } from '../../run/context.ts';
import { EXIT } from '../../run/exit-codes.ts';
import { planRun } from '../../run/run-plan.ts';
import { print, printError } from '../../run/terminal.ts';

export async function list(paths: string[], context: CommandContext): Promise<number> {
  const { settings, interruption } = context;
  const style = (['json', 'xml', 'gtest'] as const).find((name) => settings.reporter.includes(name)) ?? 'plain';
  const { listTests, gtestOutput } = settings;
  const report = listTests && gtestOutput ? new ReportTarget(gtestOutput.kind, gtestOutput.path) : undefined;
  const plan = await planRun(paths, context);
  const { tests, problems } = await collectTests(
    plan.files,
    plan.context,
    report !== undefined || style === 'json' || style === 'xml',
  );
  if (interruption.signal) return EXIT[interruption.signal];
  print(formatList(tests, style));
  // From version 4.2, CMake reads this report and not the text.
  const listed = report ? asListed(tests).map((test) => ({ ...test, project: undefined })) : [];
  report?.replace(formatList(listed, gtestOutput?.kind === 'json' ? 'json' : 'xml'));
  const isEmpty = tests.length + problems.length === 0 && !settings.passWithNoTests;
  const whyEmpty = plan.whyIncomplete ?? (isEmpty && (await plan.whyEmpty()));
  if (whyEmpty) problems.push(whyEmpty);
  for (const problem of problems) printError(problem);
  return problems.length > 0 ? EXIT.failed : EXIT.passed;
}
