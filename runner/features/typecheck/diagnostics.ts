import { resolve } from 'node:path';
import type { TypecheckOutcome, TypeFault } from '../../system/type-errors.ts';

const LOCATED = /^(.+?)\((\d+),(\d+)\): error (TS\d+: .*)$/s;
/** As much of the output of a compiler that has crashed as is shown. */
const SHOWN = 2000;

/** Reads what `tsc --pretty false` has printed in `folder`. A message goes on in the indented lines below it. */
export function readDiagnostics(output: string, folder: string, hasFailed: boolean): TypecheckOutcome {
  const entries = output.replaceAll('\r\n', '\n').split(/\n(?=\S)/);
  const faults = entries.flatMap((entry): TypeFault[] => {
    const [, file, line, column, message = ''] = LOCATED.exec(entry.trimEnd()) ?? [];
    return file ? [{ path: resolve(folder, file), line: Number(line), column: Number(column), message }] : [];
  });
  const general = entries.filter((entry) => /^error TS\d+/.test(entry)).join('\n');
  if (!general && (faults.length > 0 || !hasFailed)) return { faults };
  const printed = (general || output).trim().slice(0, SHOWN);
  return { faults, problem: `The compiler did not check the types.${printed && `\n${printed}`}` };
}
