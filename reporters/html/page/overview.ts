import { button, byId, drawSection, make } from './elements.ts';
import type { TestRow } from './page-data.ts';
import { data, STATUSES, testsWith } from './report.ts';
import type { TestList } from './test-list.ts';
import { count, time } from './units.ts';

const RANKED = 10;

interface Ranking {
  measure(test: TestRow): number;
  label(value: number): string;
  /** The value that fills a bar. By default it is the highest. */
  readonly full?: number;
}

export function drawHeader(): void {
  const files = data.files.filter(Boolean).length;
  const facts = [
    new Date(data.startedAt).toLocaleString(),
    time(data.ms),
    `${count(files)} ${files === 1 ? 'file' : 'files'}`,
    data.plan,
    `tmock ${data.version}`,
  ];
  byId('facts').textContent = facts.filter(Boolean).join(' · ');
  byId('notes').append(...data.notes.map((note) => make('p', '', note)));
  for (const status of STATUSES) {
    const { length } = testsWith(status);
    if (length > 0) byId('shares').appendChild(make('span', status)).style.flexGrow = String(length);
  }
}

function drawRanking(id: string, list: TestList, { measure, label, full }: Ranking): void {
  const measured = data.tests.filter((test) => measure(test) > 0);
  const top = measured.sort((a, b) => measure(b) - measure(a)).slice(0, RANKED);
  const entries = top.map((test) => {
    const bar = make('span', 'bar');
    bar.style.width = `${(100 * measure(test)) / (full ?? Math.max(...top.map(measure)))}%`;
    const parts = [make('span', 'name', test.name), make('span', 'time', label(measure(test)))];
    const entry = button('rank', () => list.searchFor(test.name), parts, make('span', 'track', bar));
    entry.title = test.name;
    return entry;
  });
  drawSection(id, entries);
}

export function drawRankings(list: TestList): void {
  const percent = (rate: number): string => `${Number((rate * 100).toPrecision(2))}%`;
  drawRanking('rates', list, { measure: ({ rate }) => rate ?? 0, label: percent, full: 1 });
  drawRanking('slowest', list, { measure: ({ ms }) => ms, label: time });
}

export function drawOutsideTests(): void {
  const blocks = data.outside.map(({ owner, text }) =>
    make('details', '', make('summary', '', owner), make('pre', '', text)),
  );
  drawSection('outside', blocks);
}
