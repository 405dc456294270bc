import type { Body } from './runnable.ts';
import type { Suite } from './suite.ts';

type Exports = Record<string, unknown>;

const HOOK_KINDS = ['beforeAll', 'beforeEach', 'afterEach', 'afterAll'] as const;

function functionsIn(value: unknown, name: string): Body[] {
  const all = value === undefined ? [] : [value].flat();
  if (all.some((one) => typeof one !== 'function'))
    throw new TypeError(`${name} must be a function, or an array of them.`);
  return all as Body[];
}

/** What Mocha takes a module to be: its default export, if it has one. */
export function exportsOf(namespace: Exports): Exports {
  return { ...namespace, ...(Object(namespace.default) as Exports) };
}

/** Adds the `mochaHooks` of the required modules to the root suite. */
export async function addRootHooks(root: Suite, modules: readonly Exports[]): Promise<void> {
  for (const { mochaHooks } of modules) {
    const hooks = typeof mochaHooks === 'function' ? await mochaHooks() : (mochaHooks ?? {});
    if (typeof hooks !== 'object' || Array.isArray(hooks))
      throw new TypeError('mochaHooks must be an object of hooks, or a function that gives one.');
    for (const kind of HOOK_KINDS)
      for (const body of functionsIn(hooks?.[kind], `mochaHooks.${kind}`)) root.addHook(kind, body);
  }
}

/** The global fixtures of the required modules, each to be called with one `this` that they all share. */
export function globalFixtures(modules: readonly Exports[], name: 'mochaGlobalSetup' | 'mochaGlobalTeardown'): Body[] {
  return modules.flatMap((exports) => functionsIn(exports[name], name));
}
