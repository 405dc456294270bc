import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { finished, repoRoot } from './project.ts';

/** Runs `tsc` on a folder that has a tsconfig.json, and gives its complaints. */
export async function typeErrors(folder: string) {
  const tsc = join(repoRoot, 'node_modules', 'typescript', 'bin', 'tsc');
  const { code, stdout, stderr } = await finished(spawn(process.execPath, [tsc, '-p', '.'], { cwd: folder }));
  return code === 0 ? '' : `${stdout}${stderr}` || `tsc exited with ${code}`;
}
