import { oneLine } from '../../../reporters/text/printable.ts';
import { filterFor, shellQuote } from '../../../reporters/text/rerun.ts';
import { ruledOutRate } from '../../../reporters/text/summary.ts';
import { fileKey, type TestInfo } from '../../../src/events.ts';
import { commandPrefix, selectionFlags } from '../../run/run-start.ts';
import type { Settings } from '../../settings/settings.ts';
import type { Finding } from './search.ts';
import type { Step } from './trials.ts';

/** More steps than this are named by their files. */
const MAX_NAMED = 30;

/** The filter that selects these steps. It also selects their namesakes in the same files. */
export function filterOf(steps: readonly Step[]): string {
  return [...new Set(steps.filter(({ kind }) => kind === 'test').map(({ fullName }) => filterFor(fullName)))].join(':');
}

/** With one worker, files run as they are named or, shuffled, in the same order whichever are left out. */
function commandFor(steps: readonly Step[], settings: Settings, repeat = 1): string {
  const files = [...new Set(steps.map(({ file }) => (file.startsWith('-') ? `./${file}` : file)))];
  const words = [...commandPrefix(settings.root), 'run', ...settings.rerunFlags, ...files];
  words.push(...(steps.length > MAX_NAMED ? selectionFlags(settings) : ['--filter', filterOf(steps)]));
  const projects = new Set(steps.flatMap(({ project }) => project ?? []));
  for (const project of projects) words.push('--project', project);
  if (files.length > 1 || projects.size > 1) words.push('--workers', '1');
  if (settings.retries > 0) words.push('--retries', '0');
  if (repeat !== 1 || settings.repeat !== 1) words.push('--repeat', String(repeat));
  if (settings.shuffle) words.push('--shuffle');
  words.push('--seed', String(settings.seed));
  if (settings.iteration !== 0) words.push('--iteration', String(settings.iteration));
  return words.map((word) => shellQuote(word)).join(' ');
}

export function nameOf(step: Step): string {
  const { kind, fullName, line } = step;
  const file = fileKey(step);
  return oneLine(kind === 'test' ? `${fullName} (${file}${line ? `:${line}` : ''})` : `the loading of ${file}`);
}

function listOf(steps: readonly Step[]): string[] {
  if (steps.length <= MAX_NAMED) return steps.map((step) => `  ${nameOf(step)}`);
  return [...new Set(steps.map(({ file }) => `  the tests of ${oneLine(file)}`))];
}

/** The lines that say what was found, and end with a command that shows it. */
export function describeFinding(finding: Finding, target: TestInfo, settings: Settings): string[] {
  const name = oneLine(target.fullName);
  const reproduce = (steps: readonly Step[], repeat?: number): string =>
    `Reproduce: ${commandFor([...steps, target], settings, repeat)}`;

  switch (finding.kind) {
    case 'flaky':
      return [
        `${name} is flaky by itself: it failed ${finding.failures} of ${finding.runs} runs alone.`,
        reproduce([], finding.runs),
      ];
    case 'runsOnce':
      return [
        `${name} passed once, and has failed alone ever since. It leaves something behind, such as a file.`,
        reproduce([], 2),
      ];
    case 'independent':
      if (finding.alone === 'skipped') return [`${name} is skipped, so there is nothing to bisect.`];
      if (finding.alone === 'failed')
        return [
          `${name} fails alone, and no other test makes it pass.`,
          'If an earlier run may have left the cause on disk, remove that and bisect again.',
          reproduce([]),
        ];
      return [
        `${name} did not fail: it passes after the other tests, and in ${finding.runs} runs alone.`,
        `That rules out a failure rate above ${ruledOutRate(finding.runs)}. If it failed in a shuffled run, pass that run's --shuffle --seed N.`,
      ];
  }

  const { kind, alone, steps } = finding;
  const sometimes = kind === 'unsteady' ? 'sometimes ' : '';
  const lines = [
    alone === 'failed' ? `${name} fails alone, and ${sometimes}passes only after:` : `${name} ${sometimes}fails after:`,
    ...listOf(steps),
  ];
  if (kind === 'unsteady') lines.push('The outcome varies from run to run, so this list may be wrong or incomplete.');
  if (kind === 'lasting')
    lines.push(
      `The effect outlasts the worker: the test now ${alone === 'failed' ? 'passes' : 'fails'} alone too. Look for a file or a record that was left behind.`,
    );
  if (alone === 'failed') return [...lines, `See it pass: ${commandFor([...steps, target], settings)}`, reproduce([])];
  return [...lines, reproduce(steps, kind === 'unsteady' ? 20 : 1)];
}
