import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { realpath } from '../../system/real-fs.ts';
import { UsageError } from '../../system/usage-error.ts';

/** Tools keep their caches here, and not every repository ignores them. */
const CACHES = /(^|\/)node_modules\/\.(cache|vite[^/]*)\//;

function git(folder: string, ...args: string[]): { text: string | undefined; complaint: string } {
  const { error, status, stdout, stderr } = spawnSync('git', args, {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  if (error) throw new UsageError(`--changed needs git, which could not be started: ${error.message}`);
  return { text: status === 0 ? stdout.replace(/\r?\n$/, '') : undefined, complaint: stderr.trim() };
}

function listed(top: string, ...args: string[]): string[] {
  const { text, complaint } = git(top, ...args);
  if (text === undefined) throw new UsageError(`--changed could not list the changes. git says: ${complaint}`);
  return text.split('\0').filter((name) => name !== '' && !CACHES.test(name));
}

/** Where this branch has left `ref`. Undefined in a repository that has no commit yet. */
function baseOf(top: string, ref: string | undefined): string | undefined {
  const commit = git(top, 'rev-parse', '--verify', '--quiet', '--end-of-options', `${ref ?? 'HEAD'}^{commit}`).text;
  if (ref === undefined) return commit;
  if (commit === undefined)
    throw new UsageError(
      `--changed names "${ref}", which is no branch, tag or commit of this repository.\nA shallow clone may have to fetch it. Paths go before --changed.`,
    );
  // A shallow clone may hold no common commit. All that differs from `ref` counts then.
  return git(top, 'merge-base', commit, 'HEAD').text ?? commit;
}

/** What has been edited, added or deleted since `ref`, or else since the last commit. A rename is two of them. */
export function changesInGit(root: string, ref: string | undefined): string[] {
  const { text, complaint } = git(root, 'rev-parse', '--show-toplevel');
  if (!text) throw new UsageError(`--changed works only in a git repository. git says: ${complaint}`);
  const top = realpath(text);
  const base = baseOf(top, ref);
  const tracked = base
    ? listed(top, 'diff', '--name-only', '--no-renames', '--ignore-submodules=none', '-z', base, '--')
    : listed(top, 'ls-files', '-z');
  const untracked = listed(top, 'ls-files', '--others', '--exclude-standard', '-z');
  return [...tracked, ...untracked].map((name) => join(top, name.replace(/\/$/, '')));
}
