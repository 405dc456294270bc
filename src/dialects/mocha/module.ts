import { Context, Hook, Runnable, Test } from './runnable.ts';
import { Suite } from './suite.ts';

/** What only the installed package has. It is there for tests of Mocha's plug-ins, which start a Mocha of their own. */
const INSTALLED = ['Mocha', 'Runner', 'interfaces', 'reporters', 'utils'];

/** What a test file gets for `'mocha'`: the class, which carries the functions that are also globals. */
export function createModule(functions: object, loadInstalled: () => unknown): object {
  const installed = (): { new (...args: unknown[]): object } => {
    const exports = loadInstalled() as { default?: never };
    return exports.default ?? (exports as never);
  };
  function Mocha(...args: unknown[]): object {
    return new (installed())(...args);
  }
  for (const name of INSTALLED)
    Object.defineProperty(Mocha, name, { get: () => Reflect.get(installed(), name), configurable: true });
  return Object.assign(Mocha, functions, { Context, Hook, Runnable, Suite, Test });
}
