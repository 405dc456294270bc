import { button, byId, make } from './elements.ts';
import type { RowStatus, TestRow } from './page-data.ts';
import { data, fileOf, STATUSES, testsWith } from './report.ts';
import { testRow } from './test-row.ts';
import { count } from './units.ts';

const FIRST_PAGE = 100;
const LATER_PAGE = 500;
const OPENED_FAILURES = 10;

type Filter = RowStatus | 'all';

/** The list of tests, with its search box and its filters. It draws only the rows that are asked for. */
export class TestList {
  readonly #search = byId('search') as HTMLInputElement;
  readonly #failuresFirst = STATUSES.flatMap(testsWith);
  readonly #searchTexts = new Map<TestRow, string>();
  #filter: Filter = 'all';
  #matches: readonly TestRow[] = [];
  #shown = 0;

  draw(): void {
    for (const filter of ['all', ...STATUSES] as const) {
      const { length } = filter === 'all' ? data.tests : testsWith(filter);
      const control = button(filter, () => this.#show(filter), `${filter} `, make('b', '', count(length)));
      control.value = filter;
      if (length > 0) byId('filters').append(control);
    }
    this.#search.oninput = () => this.#show(this.#filter);
    byId('more').onclick = () => this.#showMore();
    this.#show('all');
  }

  searchFor(text: string): void {
    this.#search.value = text;
    this.#show('all');
    byId('page').scrollIntoView({ block: 'start' });
  }

  #show(filter: Filter): void {
    const words = this.#search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const tests = filter === 'all' ? this.#failuresFirst : testsWith(filter);
    this.#filter = filter;
    this.#matches = tests.filter((test) => words.every((word) => this.#searchText(test).includes(word)));
    this.#shown = 0;
    for (const control of byId('filters').querySelectorAll('button'))
      control.setAttribute('aria-pressed', String(control.value === filter));
    byId('tests').replaceChildren();
    this.#showMore();
  }

  #showMore(): void {
    const [matches, from] = [this.#matches, this.#shown];
    const opens = (test: TestRow, place: number): boolean =>
      matches.length === 1 || (test.status === 'failed' && place < OPENED_FAILURES);
    const page = matches.slice(from, from + (from === 0 ? FIRST_PAGE : LATER_PAGE));
    byId('tests').append(...page.map((test, index) => testRow(test, opens(test, from + index))));
    this.#shown += page.length;
    byId('shown').textContent =
      matches.length > 0 ? `Showing ${count(this.#shown)} of ${count(matches.length)}` : 'No test matches.';
    byId('more').hidden = this.#shown === matches.length;
  }

  #searchText(test: TestRow): string {
    const known = this.#searchTexts.get(test);
    if (known !== undefined) return known;
    const messages = test.failures?.map(({ message }) => message) ?? [];
    const text = [test.name, fileOf(test), test.parameter, ...messages].join('\n').toLowerCase();
    this.#searchTexts.set(test, text);
    return text;
  }
}
