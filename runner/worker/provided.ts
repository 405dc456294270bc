import * as kernel from '../../src/api/index.ts';
import type * as CompatBundle from '../../src/dialects/bundle.ts';
import * as compatKernel from '../../src/dialects/common/kernel.ts';
import type { Profile } from '../dialects/common/profile.ts';
import { PROFILES } from '../dialects/profiles.ts';
import { markNamespace, type Namespace } from '../loader/interop.ts';
import type { Loaded } from '../loader/modules/records.ts';
import { loadBundle } from '../system/bundles.ts';
import { requireOwn } from '../system/install.ts';
import { refuse } from './guards/refusal.ts';

/** The specifiers that always mean the running copy, whatever is installed. */
export const PROVIDED: readonly string[] = [
  ...['tmock', 'tmock/compat', 'tmock/globals'],
  ...PROFILES.flatMap(({ specifiers }) => specifiers),
];

/** Frozen, because all the files of a worker share it. */
export function sharedNamespace(exports: object): Namespace {
  return Object.freeze(markNamespace(Object.defineProperty({ ...exports }, '__esModule', { value: true })));
}

export const publicApi: Namespace = sharedNamespace(kernel);

interface Compat {
  readonly bundle: typeof CompatBundle;
  readonly namespace: Namespace;
}

/** Like the bundle itself, it is the thread's: Node's `require('tmock/compat')` asks for it where no worker runs. */
let compat: Compat | undefined;

function loadCompatBundle(): typeof CompatBundle {
  const handOver = Symbol.for('tmock.kernel');
  Reflect.set(globalThis, handOver, compatKernel);
  try {
    return loadBundle('compat');
  } finally {
    Reflect.deleteProperty(globalThis, handOver);
  }
}

/** Loads compat once a worker, on this worker's kernel. `around` wraps that one load. */
export function loadCompat(around = (load: () => typeof CompatBundle) => load()): Compat {
  if (!compat) {
    const bundle = around(loadCompatBundle);
    compat = { bundle, namespace: sharedNamespace(bundle.api) };
  }
  return compat;
}

/** `file` is absent between test files. */
export function provide(specifier: string, file: { exportsOf(specifier: string): Namespace } | undefined): Loaded {
  let namespace = publicApi;
  // It holds only types.
  if (specifier === 'tmock/globals') namespace = sharedNamespace({});
  else if (specifier !== 'tmock') namespace = file?.exportsOf(specifier) ?? loadCompat().namespace;
  return { exports: namespace, namespace };
}

/** A runner's built-in module for a file that its engine does not run. A test declared through it would be lost. */
export function withoutEngine(specifier: string, { title, portableExports }: Profile): object {
  const refuseDeclaration = (): never =>
    refuse(
      `A test or hook is declared through '${specifier}', but this file does not run as under ${title}.\n` +
        `Import '${specifier}' in the test file itself, and take all of its tests from there.`,
    );
  const real: Namespace = requireOwn(specifier);
  for (const [name, value] of Object.entries(real))
    Reflect.set(
      refuseDeclaration,
      name,
      typeof value === 'function' && !portableExports?.includes(name) ? refuseDeclaration : value,
    );
  return refuseDeclaration;
}
