import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { statOf } from './real-fs.ts';

const MOST_BYTES = 512 * 2 ** 20;
/** Measuring the cache takes a call for each entry, so most runs skip it. */
const CHECK_EVERY_MS = 60 * 60 * 1000;

interface Entry {
  readonly path: string;
  readonly size: number;
  readonly usedAt: number;
}

function entriesIn(folder: string): Entry[] {
  if (!statOf(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: 'utf8' }).flatMap((name) => {
    const path = join(folder, name);
    const stats = statOf(path);
    return stats?.isFile() ? { path, size: stats.size, usedAt: Math.max(stats.atimeMs, stats.mtimeMs) } : [];
  });
}

/** Drops the compiled code that was used longest ago, until the rest fits. What records earlier runs stays. */
export function trimCache(cacheDir: string, mostBytes: number = MOST_BYTES): void {
  const marker = join(cacheDir, 'trimmed');
  if (Math.abs(Date.now() - (statOf(marker)?.mtimeMs ?? 0)) < CHECK_EVERY_MS) return;
  try {
    writeFileSync(marker, '');
    const entries = ['modules', 'transforms'].flatMap((name) => entriesIn(join(cacheDir, name)));
    let kept = 0;
    for (const { path, size } of entries.sort((a, b) => b.usedAt - a.usedAt)) {
      kept += size;
      if (kept > mostBytes) rmSync(path, { force: true });
    }
  } catch {
    // A cache that cannot be written does not grow.
  }
}
