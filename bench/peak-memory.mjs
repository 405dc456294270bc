// node peak-memory.mjs COMMAND…  Runs the command, and prints the most that it and its children had resident at once.
// It reads /proc, so it needs Linux.
import { spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';

const SAMPLE_MS = 20;

function kilobytesOfTree(pid) {
  try {
    const own = Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0);
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (task) => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').match(/\d+/g) ?? [],
    );
    return children.reduce((sum, child) => sum + kilobytesOfTree(child), own);
  } catch {
    // It has just ended.
    return 0;
  }
}

const [program, ...args] = process.argv.slice(2);
const child = spawn(program, args, { stdio: 'inherit' });
let peak = 0;
const sampling = setInterval(() => {
  peak = Math.max(peak, kilobytesOfTree(child.pid));
}, SAMPLE_MS);
child.on('exit', () => {
  clearInterval(sampling);
  console.log(`peak-kilobytes ${peak}`);
});
