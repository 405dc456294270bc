// The script of the HTML report. This folder runs in the browser, and scripts/build-page.mjs bundles it.
import { drawHeader, drawOutsideTests, drawRankings } from './overview.ts';
import { TestList } from './test-list.ts';
import { drawTimeline } from './timeline.ts';

const list = new TestList();

drawHeader();
list.draw();
drawRankings(list);
drawTimeline(list);
drawOutsideTests();
