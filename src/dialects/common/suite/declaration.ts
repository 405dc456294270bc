import type { AnyFunction, Site } from '../../../scope/site.ts';
import { checkOptions, printValue } from '../kernel.ts';
import { refuse } from '../unsupported.ts';
import type { OptionsWithFixtures } from './fixtures.ts';

export interface Declaration {
  readonly name: string;
  readonly options: OptionsWithFixtures;
  readonly site: Site;
  readonly body: AnyFunction | undefined;
  /** The arguments that come from a table. */
  readonly row?: { readonly args: readonly unknown[]; readonly takesContext: boolean };
}

const ADVICE: Record<string, string> = {
  repeats: 'Run the file with --repeat.',
  shuffle: 'Run the file with --shuffle.',
  tags: 'Select tests with --filter or -t.',
};

function readOptions(caller: string, given: Record<string, unknown>): OptionsWithFixtures {
  const { timeout, retry, retries = retry, skip, only, todo, fails, concurrent, sequential, meta, ...rest } = given;
  for (const [key, value] of Object.entries(rest))
    if (value || !(key in ADVICE)) refuse(`The option "${key}" of ${caller}`, ADVICE[key] ?? 'Remove it.');
  const { count, ...tuning } = typeof retries === 'object' ? (retries as { count?: number }) : { count: retries };
  for (const key of Object.keys(tuning)) refuse(`The option "retry.${key}" of ${caller}`, 'Give only a count.');
  checkOptions(caller, { timeout, retries: count });
  const options = {
    timeout,
    retries: count,
    skip,
    only,
    todo,
    fails,
    meta,
    concurrent: sequential ? false : concurrent,
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

/** Reads `(name, body, timeout)`, `(name, options, body)` and `(name, body, options)`. */
export function readDeclaration(caller: string, marks: OptionsWithFixtures, site: Site, args: unknown[]): Declaration {
  const name = typeof args[0] === 'function' ? args[0].name || '<anonymous>' : String(args[0]);
  const isOptionsFirst = (typeof args[1] === 'object' && args[1] !== null) || typeof args[2] === 'function';
  const [body, given] = isOptionsFirst ? [args[2], args[1]] : [args[1], args[2]];
  if (body !== undefined && typeof body !== 'function')
    throw new TypeError(`${caller}('${name}') wants a function as its body, not ${printValue(body)}.`);
  if (body?.constructor?.name.endsWith('GeneratorFunction'))
    refuse(`A generator function as the body of ${caller}('${name}')`, 'Use an async function.');
  const asObject = typeof given === 'object' ? given : { timeout: given };
  const options = given == null ? undefined : readOptions(`${caller}('${name}')`, asObject as Record<string, unknown>);
  return { name, options: { ...marks, ...options }, site, body: body as AnyFunction | undefined };
}
