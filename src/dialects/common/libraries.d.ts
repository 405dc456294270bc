// scripts/build-compat.mjs supplies this module.
declare module 'fresh:@vitest/spy' {
  /** Evaluates the library again, which gives it new state. */
  export function evaluate(): typeof import('@vitest/spy');
}
