// What a glance at the scripts says of a monorepo, before any of them is parsed.
import { scriptsIn } from './manifest.ts';
import type { Values } from './values.ts';

const FANS_OUT = /\b(turbo|lerna|nx|workspaces)\b|\bpnpm\b.*\s(-r|--recursive|--filter)\b|\s-ws\b/;
const MAY_LEAVE = /\b(turbo|lerna|pnpm|workspaces?|cd)\b|\s--?(ws?|C|F|prefix|cwd|filter)\b/;

/** The text of the `test` script, and of every script that it may call. */
function textFromTest(scripts: Values): string {
  const names = new Set(['test']);
  for (const name of names)
    for (const word of String(scripts[name] ?? '').split(/[\s"';&|()]+/)) {
      const [start = '', ...wildcards] = word.split('*');
      for (const other of Object.keys(scripts))
        if (wildcards.length > 0 ? other.startsWith(start) : other === word) names.add(other);
    }
  return [...names].map((name) => scripts[name]).join('\n');
}

/** Whether the `test` script is worth reading for the packages that it may lead to. */
export function mayLeadElsewhere(scripts: Values): boolean {
  const text = textFromTest(scripts);
  return MAY_LEAVE.test(text) && !/\btmock\b/.test(text);
}

/** What to say at the root of a monorepo whose script was not followed into its packages. */
export function fanOutWarning(folder: string, problem: string | undefined): string | undefined {
  return FANS_OUT.test(textFromTest(scriptsIn(folder)))
    ? `The "test" script starts the tests of other packages, whose scripts and configurations are not read from here.${problem ? ` ${problem}.` : ''} Run tmock in each package.`
    : undefined;
}
