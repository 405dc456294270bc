import { loadLibrary } from './install.ts';

export type BundleName = 'cli' | 'worker' | 'compat';

/** Loads one of the files that the build makes of tmock's source. */
export function loadBundle<Exports>(name: BundleName): Exports {
  return loadLibrary(`./${name}.bundle.cjs`);
}
