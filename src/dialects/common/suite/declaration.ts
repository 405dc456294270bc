import type { AnyFunction, Site } from '../../../scope/site.ts';
import { currentFile, runningFile } from '../file.ts';
import { printValue } from '../kernel.ts';
import { refuse } from '../unsupported.ts';
import type { OptionsWithFixtures } from './fixture-definitions.ts';
import { readOptions } from './options.ts';

export interface Declaration {
  readonly name: string;
  readonly options: OptionsWithFixtures;
  readonly site: Site;
  readonly body: AnyFunction | undefined;
  /** The arguments that come from a table. */
  readonly row?: { readonly args: readonly unknown[]; readonly takesContext: boolean };
}

/** Reads `(name, body, timeout)`, `(name, options, body)` and `(name, body, options)`. */
export function readDeclaration(caller: string, marks: OptionsWithFixtures, site: Site, args: unknown[]): Declaration {
  const name = typeof args[0] === 'function' ? args[0].name || '<anonymous>' : String(args[0]);
  const isOptionsFirst = (typeof args[1] === 'object' && args[1] !== null) || typeof args[2] === 'function';
  const [body, given] = isOptionsFirst ? [args[2], args[1]] : [args[1], args[2]];
  if (body !== undefined && typeof body !== 'function')
    throw new TypeError(`${caller}('${name}') wants a function as its body, not ${printValue(body)}.`);
  const isDriven = body?.constructor?.name === 'GeneratorFunction' && runningFile()?.rules.adaptBody;
  if (body?.constructor?.name.endsWith('GeneratorFunction') && !isDriven)
    refuse(`A generator function as the body of ${caller}('${name}')`, 'Use an async function.');
  if (!isOptionsFirst && given && typeof given === 'object' && currentFile(caller).rules.suite.refusesOptionsLast)
    throw new TypeError(`${caller}('${name}') wants its options before its body: ${caller}(name, { … }, body).`);
  const asObject = typeof given === 'object' ? given : { timeout: given };
  const options = given == null ? undefined : readOptions(`${caller}('${name}')`, asObject as Record<string, unknown>);
  return { name, options: { ...marks, ...options }, site, body: body as AnyFunction | undefined };
}
