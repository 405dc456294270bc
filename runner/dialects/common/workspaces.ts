import { scriptsIn } from './manifest.ts';

const FANS_OUT = /\b(turbo|lerna|nx|workspaces)\b|\bpnpm\b.*\s(-r|--recursive|--filter)\b|\s-ws\b/;

/** What to say at the root of a monorepo whose tests are started in each of its packages. */
export function fanOutWarning(folder: string): string | undefined {
  const scripts = scriptsIn(folder);
  const test = String(scripts.test ?? '');
  const called = test.split(/\s+/).map((word) => scripts[word]);
  return FANS_OUT.test([test, ...called].join('\n'))
    ? 'The "test" script starts the tests of other packages, whose scripts and configurations are not read from here. Run tmock in each package.'
    : undefined;
}
