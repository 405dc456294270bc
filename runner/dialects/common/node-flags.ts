import type { RunnerCommand } from '../../system/adopted.ts';

const LOADS_MODULE = /^(?:-r|--require|--import|--loader|--experimental-loader)$/;
/** tmock's loader does the work of these. */
const NOT_NEEDED = /^--experimental-(?:vm-modules|strip-types|transform-types)$/;
const COMPILE_HOOK =
  /^(?:ts-node|tsx|esm|jiti|sucrase|source-map-support|tsconfig-paths|esbuild-register|@babel\/register|@swc\/register|@swc-node\/register|@esbuild-kit)(?:\/|$)/;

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

/** Those of them that workers need. */
export function execArgvOf(command: RunnerCommand | undefined): string[] {
  return neededFlags(nodeFlagsOf(command));
}

/** Node's flags without those whose work tmock's loader does. */
export function neededFlags(flags: readonly string[]): string[] {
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
