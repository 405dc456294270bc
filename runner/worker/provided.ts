import * as kernel from '../../src/api/index.ts';
import * as compatKernel from '../../src/dialects/common/kernel.ts';
import { markNamespace, type Namespace } from '../loader/interop.ts';
import type { Loaded } from '../loader/modules/records.ts';
import { loadBundle } from '../system/bundles.ts';
import type { CompatHost } from './compat-host.ts';

/** The specifiers that always mean the running copy, whatever is installed. */
export const PROVIDED: readonly string[] = ['tmock', 'tmock/compat', 'tmock/globals', 'vitest', '@jest/globals'];

/** Frozen, because all the files of a worker share it. */
function sharedNamespace(exports: object): Namespace {
  return Object.freeze(markNamespace(Object.defineProperty({ ...exports }, '__esModule', { value: true })));
}

export const publicApi: Namespace = sharedNamespace(kernel);

type CompatBundle = typeof import('../../src/dialects/bundle.ts');

let compat: { readonly bundle: CompatBundle; readonly namespace: Namespace } | undefined;

function loadCompatBundle(): CompatBundle {
  const handOver = Symbol.for('tmock.kernel');
  Reflect.set(globalThis, handOver, compatKernel);
  try {
    return loadBundle('compat');
  } finally {
    Reflect.deleteProperty(globalThis, handOver);
  }
}

/** Loads compat once a worker, on this worker's kernel. `around` wraps that one load. */
export function loadCompat(around = (load: () => CompatBundle) => load()): NonNullable<typeof compat> {
  if (!compat) {
    const bundle = around(loadCompatBundle);
    compat = { bundle, namespace: sharedNamespace(bundle.api) };
  }
  return compat;
}

export function provide(specifier: string, host: CompatHost | undefined): Loaded {
  let namespace = publicApi;
  // It holds only types.
  if (specifier === 'tmock/globals') namespace = sharedNamespace({});
  else if (specifier !== 'tmock')
    namespace = host?.open(specifier === '@jest/globals' ? 'jest' : 'vitest') ?? loadCompat().namespace;
  return { exports: namespace, namespace };
}
