import { posix } from 'node:path';
import type { ContentWriter, ReportBase } from 'istanbul-lib-report';
import { escapeMarkup } from '../../../reporters/text/markup.ts';
import { styleFor } from '../../../reporters/text/style.ts';
import type { CoverageReporter } from '../../../src/events.ts';
import type { Settings } from '../../settings/settings.ts';
import { loadLibrary } from '../../system/install.ts';
import { toPosix } from '../../system/paths.ts';
import { readBytes } from '../../system/real-fs.ts';
import { createCoverageMap, type MeasuredFile } from './coverage-map.ts';

const WIDTH_IN_A_PIPE = 120;

/** The reports, not yet written. */
export interface Rendered {
  /** For the terminal. */
  text: string;
  /** By their paths within the reports folder. */
  readonly files: Map<string, Buffer>;
}

/** Stands in for Istanbul's `FileWriter`, which writes in place and straight to stdout. */
function memoryWriter(rendered: Rendered, folder: string, color: boolean): object {
  const { red, yellow, green } = styleFor(color);
  const paints: Record<string, (text: string) => string> = { low: red, medium: yellow, high: green };
  const store = (name: string, bytes: Buffer): unknown => rendered.files.set(posix.join(folder, toPosix(name)), bytes);
  return {
    writerForDir: (name: string) => memoryWriter(rendered, posix.join(folder, name), color),
    copyFile: (from: string, name: string, header = '') =>
      store(name, Buffer.concat([Buffer.from(header), readBytes(from)])),
    writeFile(name: string | null): Omit<ContentWriter, 'write'> & { write(text: string): void } {
      const isTerminal = name === null || name === '-';
      const parts: string[] = [];
      return {
        write: (text) => parts.push(text),
        println: (text) => parts.push(text, '\n'),
        colorize: (text, level = '') => (isTerminal && paints[level] ? paints[level](text) : text),
        close() {
          if (isTerminal) rendered.text += parts.splice(0).join('');
          else store(name, Buffer.from(parts.join('')));
        },
      };
    },
  };
}

interface TreeNode {
  getParent(): TreeNode | null;
  getRelativeName(): string;
}

interface HtmlReport {
  linkMapper?: { relativePath(from: TreeNode, to: TreeNode): string };
  getBreadcrumbHtml?(node: TreeNode): string;
}

/** Istanbul puts the names of files and folders in a page's heading as markup. */
function escapeHeadings(report: HtmlReport): void {
  const { linkMapper } = report;
  if (!linkMapper) return;
  report.getBreadcrumbHtml = (node) => {
    const nameOf = (one: TreeNode): string => escapeMarkup(one.getRelativeName() || 'All files');
    const links: string[] = [];
    for (let above = node.getParent(); above; above = above.getParent())
      links.unshift(`<a href="${escapeMarkup(linkMapper.relativePath(node, above))}">${nameOf(above)}</a>`);
    return links.length > 0 ? `${links.join(' / ')} ${nameOf(node)}` : 'All files';
  };
}

export function render(
  files: readonly MeasuredFile[],
  reporters: readonly CoverageReporter[],
  settings: Settings,
): Rendered {
  const sources = new Map(files.map(({ data, source }) => [data.path, source]));
  const rendered: Rendered = { text: '', files: new Map() };
  const context = loadLibrary<typeof import('istanbul-lib-report')>('istanbul-lib-report').createContext({
    coverageMap: createCoverageMap(files),
    sourceFinder: (path) => sources.get(path) ?? '',
  });
  Object.defineProperty(context, 'writer', { value: memoryWriter(rendered, '', settings.color) });
  const reports = loadLibrary<{ create(name: string, options: object): ReportBase }>('istanbul-reports');
  const common = { projectRoot: settings.root, maxCols: process.stdout.columns || WIDTH_IN_A_PIPE };
  for (const [name, options] of reporters) {
    const report = reports.create(name, { ...common, ...options });
    escapeHeadings((report as { html?: HtmlReport }).html ?? (report as HtmlReport));
    report.execute(context);
  }
  return rendered;
}
