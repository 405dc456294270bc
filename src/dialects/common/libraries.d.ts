// What scripts/build-compat.mjs adds to the libraries, so that their state can end with each test file.
import '@vitest/spy';

declare module '@vitest/spy' {
  /** Forgets every mock and makes each spy call through. Gives the functions that take the spies off, oldest first. */
  export function forgetMocks(): (() => void)[];
}
