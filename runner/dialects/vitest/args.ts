import type { ParsedArgs } from '../common/flags.ts';

/** The positional arguments that choose files, without the command before them. */
export function filtersOf({ positionals }: ParsedArgs): readonly string[] {
  return /^(run|watch|dev)$/.test(positionals[0] ?? '') ? positionals.slice(1) : positionals;
}
