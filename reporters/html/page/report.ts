import { byId } from './elements.ts';
import type { PageData, RowStatus, TestRow } from './page-data.ts';

export const data: PageData = JSON.parse(byId('data').textContent);

/** In the order in which they are listed. */
export const STATUSES: readonly RowStatus[] = ['failed', 'flaky', 'passed', 'skipped'];

export function testsWith(status: RowStatus): TestRow[] {
  return data.tests.filter((test) => test.status === status);
}

export function fileOf({ file }: { readonly file: number }): string {
  return data.files[file] ?? '';
}
