// What the test script's command line says.
import type { ParsedArgs } from '../common/flags.ts';
import { isPlainObject, listOf, type Values } from '../common/values.ts';

/** The flags that hold inside projects too. The others concern only the top. */
const FOR_PROJECTS = 'allowOnly fileParallelism globals pool repeats retry sequence testNamePattern testTimeout update';
const NUMERIC = /^(testTimeout|hookTimeout|max(Workers|Concurrency)|retry|count|delay|repeats|seed|timeout|interval)$/;

/** The positional arguments that choose files, without the command before them. */
export function filtersOf({ positionals }: ParsedArgs): readonly string[] {
  return /^(run|watch|dev)$/.test(positionals[0] ?? '') ? positionals.slice(1) : positionals;
}

function withNumbers(flags: Values): Values {
  const read = (key: string, value: unknown): unknown => {
    if (isPlainObject(value)) return withNumbers(value);
    const last = listOf(value).at(-1);
    return NUMERIC.test(key) && /^\d+$/.test(last ?? '') ? Number(last) : value;
  };
  return Object.fromEntries(Object.entries(flags).map(([key, value]) => [key, read(key, value)]));
}

/** The flags as the keys of `test` that they stand for. `--exclude` adds to that key, so it has a name of its own. */
export function valuesOfFlags({ flags }: ParsedArgs, isForProject: boolean): Values {
  const { dom, exclude, typecheck, coverage: _coverage, ...rest } = withNumbers(flags);
  if (isForProject) return Object.fromEntries(FOR_PROJECTS.split(' ').map((key) => [key, rest[key]]));
  const switched = isPlainObject(typecheck) ? { enabled: typecheck.only, ...typecheck } : { enabled: typecheck };
  return { ...rest, ...(dom === true && { environment: 'happy-dom' }), cliExclude: exclude, typecheck: switched };
}
