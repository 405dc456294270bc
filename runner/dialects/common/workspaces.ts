import { join } from 'node:path';
import { isFile } from '../../system/real-fs.ts';
import { readJson } from '../../system/text.ts';

const FANS_OUT = /\b(turbo|lerna|nx|workspaces)\b|\bpnpm\b.*\s(-r|--recursive|--filter)\b|\s-ws\b/;

/** What to say at the root of a monorepo whose tests are started in each of its packages. */
export function fanOutWarning(folder: string): string | undefined {
  const path = join(folder, 'package.json');
  const { scripts } = (isFile(path) ? (readJson(path) ?? {}) : {}) as { scripts?: Record<string, unknown> };
  const test = String(scripts?.test ?? '');
  const called = test.split(/\s+/).map((word) => scripts?.[word]);
  return FANS_OUT.test([test, ...called].join('\n'))
    ? 'The "test" script starts the tests of other packages, whose scripts and configurations are not read from here. Run tmock in each package.'
    : undefined;
}
