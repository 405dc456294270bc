import { drawSection, make } from './elements.ts';
import { data, fileOf } from './report.ts';
import type { TestList } from './test-list.ts';
import { count, time } from './units.ts';

/** About a pixel, in percent of a track. */
const PIXEL = 0.25;

interface Track {
  readonly node: HTMLElement;
  /** How far runs have been drawn, in percent. A failed run hides only behind another failed one. */
  readonly drawnTo: { passed: number; failed: number };
}

/** A track for each worker. Runs that would fall on the same pixel are drawn once. */
function drawTracks(end: number, list: TestList): Map<number, Track> {
  const tracks = new Map<number, Track>();
  for (const run of data.runs) {
    const track = tracks.get(run.worker) ?? { node: make('div', 'track'), drawnTo: { passed: -1, failed: -1 } };
    tracks.set(run.worker, track);
    const [left, width] = [(100 * run.from) / end, (100 * run.ms) / end];
    const outcome = run.failed ? 'failed' : 'passed';
    if (left + width < track.drawnTo[outcome]) continue;
    track.drawnTo[outcome] = left + width + PIXEL;
    const span = track.node.appendChild(make('span', run.failed ? 'run failed' : 'run'));
    span.style.cssText = `left:${left}%;width:${width}%`;
    if (run.ms > end / 80) span.classList.add('wide');
    span.title = `${fileOf(run)}${data.repeating ? `, iteration ${run.iteration}` : ''}: ${time(run.ms)}`;
    span.onclick = () => list.searchFor(fileOf(run));
  }
  return tracks;
}

export function drawTimeline(list: TestList): void {
  if (data.runs.length === 0) return;
  const end = data.runs.reduce((last, run) => Math.max(last, run.from + run.ms), data.ms) || 1;
  const rows: HTMLElement[] = [...drawTracks(end, list)]
    .sort(([a], [b]) => a - b)
    .map(([worker, { node }]) => make('div', 'lane', make('span', 'time', String(worker + 1)), node));
  const labels = ['0', time(end / 2), time(end)].map((label) => make('span', '', label));
  rows.push(make('div', 'axis', labels));
  if (data.runsLeftOut > 0)
    rows.push(make('p', 'origin', `The last ${count(data.runsLeftOut)} runs of files are not drawn.`));
  drawSection('timeline', rows);
}
