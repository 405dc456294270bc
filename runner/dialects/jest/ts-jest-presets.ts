// Loading ts-jest for its presets would load TypeScript, in every run.
import type { Values } from '../common/values.ts';

/** The preset with this name, which may be that of a folder, of an export or of a function that makes it. */
export function tsJestPreset(name: string, given: Values = {}): Values {
  const has = (word: string): boolean => name.toLowerCase().replaceAll('-', '').includes(word);
  const entry = [has('legacy') ? 'ts-jest/legacy' : 'ts-jest', { ...given, ...(has('esm') && { useESM: true }) }];
  const start = has('esm') ? '^.+\\.m?' : '^.+\\.';
  return {
    ...(has('esm') && { extensionsToTreatAsEsm: [...(has('jswith') ? ['.jsx'] : []), '.ts', '.tsx', '.mts'] }),
    transform: {
      ...(has('jswithbabel') && { [`${start}jsx?$`]: 'babel-jest' }),
      [has('jswithts') ? `${start}[tj]sx?$` : `${start}tsx?$`]: entry,
    },
  };
}
