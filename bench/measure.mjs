import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

// NODE_EXTRA_CA_CERTS slows every start of Node, and CI changes what some runners do.
const { NODE_EXTRA_CA_CERTS: _certificates, CI: _ci, ...quiet } = process.env;
const env = { ...quiet, NO_COLOR: '1' };

/** Runs a contender once. A run that does not print what it must is an error, not a time. */
export function runOnce({ label, cwd, command: [program, ...args], mustPrint, before, variables }) {
  before?.();
  const started = performance.now();
  const { stdout, stderr } = spawnSync(program, args, {
    cwd,
    env: { ...env, ...variables },
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - started) / 1000;
  const output = `${stdout}${stderr}`;
  if (!output.match(mustPrint)) throw new Error(`${label} did not print "${mustPrint}":\n${output.slice(-2000)}`);
  return { seconds, output };
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The peak resident memory of a run and all its workers, in MB. */
export function peakMegabytes(contender) {
  const probe = fileURLToPath(new URL('peak-memory.mjs', import.meta.url));
  const once = () => runOnce({ ...contender, command: [process.execPath, probe, ...contender.command] }).output;
  for (let run = 0; run < contender.warmUps; run++) once();
  return median([once(), once(), once()].map((output) => Number(/peak-kilobytes (\d+)/.exec(output)[1]) / 1024));
}

/**
 * Warms each contender up, then runs them in turn, so that a drift in the machine's speed hits all alike. Prints each
 * median, and the median of the first contender's time over the other's in the same round.
 */
export function compare(title, contenders, rounds) {
  console.log(`\n${title}`);
  for (const contender of contenders) for (let run = 0; run < (contender.warmUps ?? 1); run++) runOnce(contender);
  const times = contenders.map(() => []);
  for (let round = 0; round < rounds; round++)
    for (const [index, contender] of contenders.entries()) times[index].push(runOnce(contender).seconds);
  contenders.forEach(({ label, target }, index) => {
    const ratio = median(times[index].map((seconds, round) => times[0][round] / seconds));
    const verdict = target === undefined ? '' : `  target ${target}: ${ratio <= target ? 'met' : 'MISSED'}`;
    const comparison = index === 0 ? '' : `  ratio ${ratio.toFixed(3)}${verdict}`;
    console.log(`  ${label.padEnd(34)}${median(times[index]).toFixed(3).padStart(8)} s${comparison}`);
  });
}
