import { readdirSync } from 'node:fs';
import { requireOwn } from './install.ts';
import { readBytes } from './real-fs.ts';

const kill = process.kill.bind(process);
/** Windows keeps the id of a parent that has ended, and reuses ids. A process older than its parent is not its child. */
const WINDOWS_LISTING = [
  '$all = Get-CimInstance Win32_Process; $born = @{}',
  '$all | ForEach-Object { $born[$_.ProcessId] = $_.CreationDate }',
  '$children = $all | Where-Object { $_.CreationDate -ge $born[$_.ParentProcessId] }',
  '$children | ForEach-Object { "$($_.ProcessId) $($_.ParentProcessId)" }',
].join('; ');

function listFromProc(): [pid: number, parent: number][] {
  return readdirSync('/proc').flatMap((name): [number, number][] => {
    try {
      // The command's name, in brackets, may hold anything.
      const stat = /^\d+$/.test(name) ? readBytes(`/proc/${name}/stat`).toString() : undefined;
      return stat ? [[Number(name), Number(stat.slice(stat.lastIndexOf(')')).split(' ')[2])]] : [];
    } catch {
      return [];
    }
  });
}

function listByCommand(): [pid: number, parent: number][] {
  const { spawnSync } = requireOwn('node:child_process') as typeof import('node:child_process');
  const { stdout, pid } =
    process.platform === 'win32'
      ? spawnSync('powershell', ['-NoProfile', '-Command', WINDOWS_LISTING], { encoding: 'utf8' })
      : spawnSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' });
  const rows = [...(stdout ?? '').matchAll(/(\d+)\s+(\d+)/g)].map(([, child, parent]): [number, number] => [
    Number(child),
    Number(parent),
  ]);
  return rows.filter(([child]) => child !== pid);
}

/** The given processes, then all that they started. */
function withDescendants(pids: readonly number[]): Set<number> {
  const table = process.platform === 'linux' ? listFromProc() : listByCommand();
  const found = new Set(pids);
  for (const ancestor of found) for (const [pid, parent] of table) if (parent === ancestor) found.add(pid);
  return found;
}

/** Kills these processes and all that they started. Given this process, it kills only what that started. */
export function killTrees(pids: readonly number[]): void {
  for (const pid of withDescendants(pids)) {
    try {
      if (pid !== process.pid) kill(pid, 'SIGKILL');
    } catch {
      // It has ended by itself.
    }
  }
}
