import type { Reporter } from '../src/events.ts';
import { ReportError } from './output/report-error.ts';
import type { Terminal } from './output/terminal.ts';
import type { Results } from './results/results.ts';
import { type CommandEscapes, escapeWorkflowCommands, IN_JSON, IN_TEXT, IN_XML } from './text/workflow-commands.ts';

export { ReportError };

export const REPORTER_NAMES = ['pretty', 'brief', 'dot', 'gtest', 'github', 'junit', 'xml', 'json', 'ndjson'] as const;
export const REPORT_KINDS = ['junit', 'xml', 'json', 'ndjson', 'html'] as const;

export type ReporterName = (typeof REPORTER_NAMES)[number];
export type ReportKind = (typeof REPORT_KINDS)[number];

/** The reports that are made in one piece when the run has ended. */
const DOCUMENTS: Record<Exclude<ReportKind, 'ndjson'>, () => Promise<(results: Results) => string>> = {
  junit: async () => (await import('./junit.ts')).formatJunit,
  xml: async () => (await import('./gtest/xml.ts')).formatGtestXml,
  json: async () => (await import('./gtest/json.ts')).formatGtestJson,
  html: async () => (await import('./html/index.ts')).formatHtml,
};

const ESCAPES: Partial<Record<ReporterName, CommandEscapes>> = {
  junit: IN_XML,
  xml: IN_XML,
  json: IN_JSON,
  ndjson: IN_JSON,
};

/** The reporters of each run. `github` changes what the others may print, and they change what it needs to. */
const chosenFor = new WeakMap<Results, Set<ReporterName>>();

async function createReport(kind: ReportKind, results: Results, write: (text: string) => void): Promise<Reporter> {
  if (kind === 'ndjson') return (await import('./ndjson/write.ts')).createNdjsonReporter(write);
  const format = await DOCUMENTS[kind]();
  return { onEvent: (event) => (event.type === 'runEnd' ? write(format(results)) : undefined) };
}

export async function createReporter(name: ReporterName, results: Results, terminal: Terminal): Promise<Reporter> {
  const chosen = (chosenFor.get(results) ?? new Set()).add(name);
  chosenFor.set(results, chosen);
  const write = (text: string): void => {
    const obeyed = terminal.env.GITHUB_ACTIONS || chosen.has('github');
    terminal.write(obeyed ? escapeWorkflowCommands(text, ESCAPES[name] ?? IN_TEXT) : text);
  };
  // Inherited and not copied, as `columns` follows the window.
  const guarded: Terminal = Object.create(terminal, { write: { value: write } });

  switch (name) {
    case 'pretty':
      return (await import('./pretty/index.ts')).createPrettyReporter(results, guarded);
    case 'brief':
      return (await import('./pretty/index.ts')).createBriefReporter(results, guarded);
    case 'dot':
      return (await import('./pretty/dot.ts')).createDotReporter(results, guarded);
    case 'gtest':
      return (await import('./gtest/console.ts')).createGtestReporter(results, guarded);
    case 'github': {
      const brief = (await import('./pretty/index.ts')).createBriefReporter(results, guarded);
      const alone = () => !(['pretty', 'brief', 'dot', 'gtest'] as const).some((other) => chosen.has(other));
      const log: Reporter = { onEvent: (event) => alone() && brief.onEvent(event) };
      return (await import('./github/index.ts')).createGithubReporter(results, terminal, log);
    }
    default:
      return createReport(name, results, write);
  }
}

/** Throws a `ReportError` now if the path cannot be written, and from `onEvent` if a write fails later. */
export async function openReportFile(kind: ReportKind, absolutePath: string, results: Results): Promise<Reporter> {
  const target = new (await import('./output/report-target.ts')).ReportTarget(kind, absolutePath);
  if (kind !== 'ndjson') return createReport(kind, results, (text) => target.replace(text));
  const stream = await createReport(kind, results, (text) => target.append(text));
  return {
    onEvent(event) {
      stream.onEvent(event);
      if (event.type === 'runEnd') target.close();
    },
  };
}
