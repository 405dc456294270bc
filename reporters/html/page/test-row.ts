import { make } from './elements.ts';
import type { PageFailure, RowStatus, TestRow } from './page-data.ts';
import { fileOf } from './report.ts';
import { time } from './units.ts';

const MARKS: Record<RowStatus, string> = { failed: '✕', flaky: '!', passed: '✓', skipped: '–' };
const DIFF_CLASSES: Record<string, string> = { '-': 'expected', '+': 'actual' };
const SOURCE_CLASSES: Record<string, string> = { '>': 'culprit' };

/** Each line gets the class that its first character has in `classes`. */
function lines(text: string, classes: Record<string, string>): HTMLElement {
  const spans = text.split('\n').map((line) => make('span', classes[line.charAt(0)] ?? '', `${line}\n`));
  return make('pre', 'lines', spans);
}

function diffLegend(): HTMLElement {
  return make('h3', '', make('span', 'expected', '- expected'), ' ', make('span', 'actual', '+ actual'));
}

function failureBlock({ when, message, diff, place, source }: PageFailure): HTMLElement {
  return make(
    'div',
    'failure',
    when && make('p', 'when', when),
    make('pre', 'message', message),
    diff && [diffLegend(), lines(diff, DIFF_CLASSES)],
    place && make('h3', 'place', place),
    source && lines(source, SOURCE_CLASSES),
  );
}

function part(title: string, text: string | undefined, className = ''): HTMLElement[] {
  return text ? [make('h3', '', title), make('pre', className, text)] : [];
}

function detailsOf(test: TestRow): HTMLElement {
  const file = fileOf(test);
  return make(
    'div',
    'details',
    part('Parameter', test.parameter),
    test.failures?.map(failureBlock),
    part('Output', test.output),
    part('Properties', test.properties),
    part('Rerun', test.rerun, 'command'),
    file && make('p', 'origin', `Declared in ${file}${test.line ? `:${test.line}` : ''}`),
  );
}

/** One test of the list. Its details are drawn when it is first opened. */
export function testRow(test: TestRow, open: boolean): HTMLElement {
  const { status } = test;
  const summary = make(
    'summary',
    '',
    Object.assign(make('span', 'mark', MARKS[status]), { title: status, role: 'img', ariaLabel: status }),
    make('span', 'name', test.name, test.note && make('span', 'note', test.note)),
    make('span', 'file', fileOf(test)),
    make('span', 'time', status !== 'skipped' && time(test.ms)),
  );
  const node = make('details', `test ${status}`, summary);
  const fill = (): void => {
    if (node.open && node.children.length === 1) node.append(detailsOf(test));
  };
  node.ontoggle = fill;
  node.open = open;
  fill();
  return node;
}
