/** Runs in the browser, on what `data.ts` gives. Users' text only ever becomes text nodes. */
export const SCRIPT = String.raw`
'use strict';
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId('data').textContent);
const STATUSES = ['failed', 'flaky', 'passed', 'skipped'];
const MARKS = { failed: '\u2715', flaky: '!', passed: '\u2713', skipped: '\u2013' };
const PAGE_SIZE = 100;
const OPENED_FAILURES = 10;
const RANKED = 10;

function make(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  for (const child of children.flat()) if (child) node.append(child);
  return node;
}
function button(className, onClick, ...children) {
  return Object.assign(make('button', className, ...children), { type: 'button', onclick: onClick });
}
const count = (number) => number.toLocaleString('en-US');
const time = (ms) => (ms < 10 ? ms.toFixed(1) + ' ms' : ms < 999.5 ? Math.round(ms) + ' ms' : (ms / 1000).toFixed(2) + ' s');
const withStatus = Object.fromEntries(STATUSES.map((status) => [status, data.tests.filter((test) => test.status === status)]));
const failuresFirst = STATUSES.flatMap((status) => withStatus[status]);

// The list of tests

const view = { status: 'all', matches: [], shown: 0 };

function lines(text, classOf) {
  return make('pre', 'lines', text.split('\n').map((line) => make('span', classOf(line), line + '\n')));
}
function failureBlock({ when, message, diff, place, source }) {
  const side = (line) => ({ '-': 'expected', '+': 'actual' })[line[0]];
  return make('div', 'failure',
    when && make('p', 'when', when),
    make('pre', 'message', message),
    diff && [make('h3', '', make('span', 'expected', '- expected'), ' ', make('span', 'actual', '+ actual')), lines(diff, side)],
    place && make('h3', 'place', place),
    source && lines(source, (line) => (line[0] === '>' ? 'culprit' : '')));
}
function detailsOf(test) {
  const part = (title, text, className) => text && [make('h3', '', title), make('pre', className, text)];
  const file = data.files[test.file];
  return make('div', 'details',
    part('Parameter', test.parameter),
    (test.failures || []).map(failureBlock),
    part('Output', test.output),
    part('Properties', test.properties),
    part('Rerun', test.rerun, 'command'),
    file && make('p', 'origin', 'Declared in ' + file + (test.line ? ':' + test.line : '')));
}
function row(test, open) {
  const mark = Object.assign(make('span', 'mark', MARKS[test.status]), { title: test.status, role: 'img', ariaLabel: test.status });
  const node = make('details', 'test ' + test.status, make('summary', '',
    mark,
    make('span', 'name', test.name, test.note && make('span', 'note', test.note)),
    make('span', 'file', data.files[test.file]),
    make('span', 'time', test.status !== 'skipped' && time(test.ms))));
  const fill = () => node.open && node.children.length === 1 && node.append(detailsOf(test));
  node.ontoggle = fill;
  node.open = open;
  fill();
  return node;
}
function showMore() {
  const { matches, shown } = view;
  const opens = (test, place) => matches.length === 1 || (test.status === 'failed' && place < OPENED_FAILURES);
  const rows = matches.slice(shown, shown + (shown ? 5 : 1) * PAGE_SIZE).map((test, i) => row(test, opens(test, shown + i)));
  byId('tests').append(...rows);
  view.shown += rows.length;
  byId('shown').textContent = matches.length ? 'Showing ' + count(view.shown) + ' of ' + count(matches.length) : 'No test matches.';
  byId('more').hidden = view.shown === matches.length;
}
function searchable(test) {
  const messages = (test.failures || []).map((failure) => failure.message);
  return (test.searchable ??= [test.name, data.files[test.file], test.parameter, ...messages].join('\n').toLowerCase());
}
function refresh() {
  const words = byId('search').value.toLowerCase().split(/\s+/).filter(Boolean);
  const tests = withStatus[view.status] || failuresFirst;
  view.matches = tests.filter((test) => words.every((word) => searchable(test).includes(word)));
  view.shown = 0;
  for (const filter of byId('filters').children) filter.setAttribute('aria-pressed', filter.value === view.status);
  byId('tests').replaceChildren();
  showMore();
}
function searchFor(text) {
  byId('search').value = text;
  view.status = 'all';
  refresh();
  byId('page').scrollIntoView({ block: 'start' });
}
function drawControls() {
  for (const status of ['all', ...STATUSES]) {
    const { length } = withStatus[status] || data.tests;
    const choose = () => { view.status = status; refresh(); };
    if (length) byId('filters').append(Object.assign(button(status, choose, status + ' ', make('b', '', count(length))), { value: status }));
  }
  byId('search').oninput = refresh;
  byId('more').onclick = showMore;
}

// The header and the side

function drawHeader() {
  const files = count(data.files.filter(Boolean).length);
  const facts = [new Date(data.startedAt).toLocaleString(), time(data.ms), files + (files === '1' ? ' file' : ' files'), data.plan, 'tmock ' + data.version];
  byId('facts').textContent = facts.filter(Boolean).join(' \u00b7 ');
  byId('notes').append(...data.notes.map((note) => make('p', '', note)));
  for (const status of STATUSES)
    if (withStatus[status].length) byId('shares').appendChild(make('span', status)).style.flexGrow = withStatus[status].length;
}
function drawSection(id, children) {
  byId(id).hidden = children.length === 0;
  for (const child of children) byId(id).append(child);
}
function drawRanking(id, key, label, full) {
  const top = data.tests.filter((test) => test[key] > 0).sort((a, b) => b[key] - a[key]).slice(0, RANKED);
  drawSection(id, top.map((test) => {
    const bar = make('span', 'bar');
    bar.style.width = (100 * test[key]) / (full || top[0][key]) + '%';
    const entry = button('rank', () => searchFor(test.name), make('span', 'name', test.name), make('span', 'time', label(test)), make('span', 'track', bar));
    return Object.assign(entry, { title: test.name });
  }));
}
function drawTimeline() {
  const end = data.runs.reduce((last, run) => Math.max(last, run.from + run.ms), data.ms) || 1;
  const lanes = new Map();
  for (const run of data.runs) {
    if (!lanes.has(run.worker)) lanes.set(run.worker, { node: make('div', 'track'), drawnTo: [-1, -1] });
    const lane = lanes.get(run.worker);
    const left = (100 * run.from) / end;
    // Runs that would fall on the same pixel are drawn once. A failed one hides only behind another.
    const kind = run.failed ? 1 : 0;
    if (left + (100 * run.ms) / end < lane.drawnTo[kind]) continue;
    lane.drawnTo[kind] = left + (100 * run.ms) / end + 0.25;
    const span = lane.node.appendChild(make('span', run.failed ? 'run failed' : 'run'));
    span.style.cssText = 'left:' + left + '%;width:' + (100 * run.ms) / end + '%';
    if (run.ms > end / 80) span.classList.add('wide');
    span.title = data.files[run.file] + (data.repeating ? ', iteration ' + run.iteration : '') + ': ' + time(run.ms);
    span.onclick = () => searchFor(data.files[run.file]);
  }
  if (lanes.size === 0) return;
  const rows = [...lanes].sort((a, b) => a[0] - b[0]).map(([worker, lane]) => make('div', 'lane', make('span', 'time', String(worker + 1)), lane.node));
  rows.push(make('div', 'axis', ['0', time(end / 2), time(end)].map((label) => make('span', '', label))));
  if (data.runsLeftOut) rows.push(make('p', 'origin', 'The last ' + count(data.runsLeftOut) + ' runs of files are not drawn.'));
  drawSection('timeline', rows);
}

drawHeader();
drawControls();
refresh();
drawRanking('rates', 'rate', (test) => Number((test.rate * 100).toPrecision(2)) + '%', 1);
drawRanking('slowest', 'ms', (test) => time(test.ms));
drawTimeline();
drawSection('outside', data.outside.map(({ owner, text }) => make('details', '', make('summary', '', owner), make('pre', '', text))));
`;
