import type { Results } from '../results/results.ts';
import { escapeMarkup } from '../text/markup.ts';
import { pageDataOf } from './data.ts';
import { STYLES } from './styles.ts';

/** The build replaces this expression with the bundle of page/. */
const BUILT_SCRIPT = process.env.TMOCK_BUILT_PAGE_SCRIPT ?? '';

/** Forbids every request, so the page can neither need the network nor tell it anything. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

/** One file that needs nothing else. The results are data, and the script draws only the rows that are asked for. */
export function formatHtml(results: Results, script: string = BUILT_SCRIPT): string {
  const data = pageDataOf(results);
  const totals = escapeMarkup(data.totals);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${totals} - tmock</title>
<style>${STYLES}</style>
</head>
<body>
<header>
  <h1><span class="verdict ${data.verdict}">${data.verdict}</span> ${totals}</h1>
  <p id="facts"></p>
  <div id="shares" aria-hidden="true"></div>
  <div id="notes"></div>
  <noscript><p>The list of tests needs JavaScript. Jenkins blocks it in archived files: download this one and open it.</p></noscript>
</header>
<div id="page">
<main>
  <div id="controls">
    <input id="search" type="search" placeholder="Search names, files and failures" aria-label="Search" autocomplete="off">
    <div id="filters" role="group" aria-label="Status"></div>
  </div>
  <div id="tests"></div>
  <p id="paging"><span id="shown" role="status"></span> <button id="more" type="button">Show more</button></p>
</main>
<aside>
  <section id="rates" hidden><h2>Failure rates</h2></section>
  <section id="timeline" hidden><h2>Timeline of the workers</h2></section>
  <section id="slowest" hidden><h2>Slowest tests</h2></section>
  <section id="outside" hidden><h2>Outside the tests</h2></section>
</aside>
</div>
<script id="data" type="application/json">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`;
}
