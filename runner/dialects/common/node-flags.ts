import { resolve } from 'node:path';
import type { RunnerCommand } from '../../system/adopted.ts';
import type { Adoption } from './adoption.ts';
import { each, type Flag } from './table.ts';

const LOADS_MODULE = /^(?:-r|--require|--import|--loader|--experimental-loader)$/;
/** tmock's loader does the work of these. */
const NOT_NEEDED = /^--experimental-(?:vm-modules|strip-types|transform-types)$/;
const COMPILE_HOOK =
  /^(?:ts-node|tsx|esm|jiti|sucrase|source-map-support|tsconfig-paths|esbuild-register|@babel\/register|@swc\/register|@swc-node\/register|@esbuild-kit)(?:\/|$)/;

const V8_FLAG = /^(?:harmony(?:[_-]|$)|trace[_-]|gc[_-]global$|es[_-]staging$|use[_-]strict$)/;

const NO_HOOKS = "Node's hooks do not reach tmock's loader, so only one that compiles TypeScript can be left out";

/** The usual flags of Node's own, for a runner that takes them among its arguments. */
export const NODE_FLAGS: Record<string, Flag> = {
  ...each(
    `enable-source-maps experimental-detect-module experimental-modules experimental-sqlite experimental-require-module experimental-strip-types
    experimental-transform-types experimental-vm-modules expose-gc expose-internals harmony no-deprecation no-warnings
    no-experimental-require-module no-experimental-strip-types pending-deprecation preserve-symlinks throw-deprecation
    trace-deprecation trace-uncaught trace-warnings use-strict`,
    { support: 'honoured' },
  ),
  ...each(
    `conditions disable-warning dns-result-order env-file env-file-if-exists experimental-specifier-resolution import
    max-http-header-size max-old-space-size stack-trace-limit unhandled-rejections`,
    { support: 'honoured', takes: 'value' },
  ),
  ...each('experimental-loader loader', {
    support: { refused: NO_HOOKS, when: (given) => ![given].flat().every((one) => isCompileHook(String(one))) },
    takes: 'value',
  }),
};

/** Whether the running Node has the flag, or it is one of the usual ones for V8. */
export function isNodeFlag(name: string): boolean {
  return process.allowedNodeEnvironmentFlags.has(name) || V8_FLAG.test(name);
}

/** For a table's `unlisted`. The flags of Node's runner and debugger are not among these: each needs an entry. */
export function otherNodeFlag(name: string): Flag | undefined {
  return isNodeFlag(name) && !/(^|-)(test|inspect|debug|watch)\b/.test(name) ? { support: 'honoured' } : undefined;
}

/** Whether a module that is loaded before the tests only compiles them, as tmock does. */
export function isCompileHook(specifier: string): boolean {
  return COMPILE_HOOK.test(specifier);
}

/** As Node splits `NODE_OPTIONS`: at spaces, but not between double quotes. */
function splitNodeOptions(text: string): string[] {
  const words = text.match(/(?:"(?:\\.|[^"\\])*"|[^ "])+/gs) ?? [];
  return words.map((word) => word.replace(/"((?:\\.|[^"\\])*)"/gs, (_, quoted) => quoted.replace(/\\(.)/gs, '$1')));
}

/** The flags that the script gives to Node, before the program or in `NODE_OPTIONS`. */
export function nodeFlagsOf(command: RunnerCommand | undefined): string[] {
  return [...splitNodeOptions(command?.env.NODE_OPTIONS ?? ''), ...(command?.nodeFlags ?? [])];
}

/** Whether the script starts Node with nothing that could teach it other ways of finding modules. */
export function startsBareNode(command: RunnerCommand | undefined, moreFlags: readonly string[]): boolean {
  const flags = [...splitNodeOptions(process.env.NODE_OPTIONS ?? ''), ...nodeFlagsOf(command), ...moreFlags];
  const mayHook = (word: string): boolean =>
    LOADS_MODULE.test(word.replace(/=.*/s, '')) || /specifier-resolution/.test(word);
  return command !== undefined && command.program !== 'tsx' && !flags.some(mayHook);
}

/** Those of them that workers need. */
export function execArgvOf(command: RunnerCommand | undefined): string[] {
  return neededFlags(nodeFlagsOf(command));
}

/** Node's flags without those whose work tmock's loader does. */
function neededFlags(flags: readonly string[]): string[] {
  const rest = [...flags];
  const kept: string[] = [];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const [flag = '', attached] = word.split(/=(.*)/s);
    if (!LOADS_MODULE.test(flag)) {
      if (!NOT_NEEDED.test(flag)) kept.push(word);
      continue;
    }
    const specifier = attached ?? rest.shift() ?? '';
    if (!isCompileHook(specifier)) kept.push(flag, specifier);
  }
  return kept;
}

/** Parts the modules that flags preload from the other flags, so that tests can share those modules' instances. */
export function splitNodeFlags(
  flags: readonly string[],
  adoption: Adoption,
): { execArgv: string[]; preloads: string[] } {
  const { cwd, args } = adoption.context;
  const rest = neededFlags(flags);
  const [execArgv, preloads]: [string[], string[]] = [[], []];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const specifier = LOADS_MODULE.test(word) ? (rest.shift() as string) : undefined;
    if (specifier === undefined) execArgv.push(word);
    else if (!word.endsWith('loader')) preloads.push(specifier.startsWith('.') ? resolve(cwd, specifier) : specifier);
    // The table has refused one that the script gives as a flag.
    else if (!(word.slice(2) in args.flags)) adoption.refuse(word.slice(2), NO_HOOKS);
  }
  return { execArgv, preloads };
}
