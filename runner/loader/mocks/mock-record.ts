import type { ModuleMock } from '../../../src/scope/module-host.ts';
import { forward, hasProperties, markNamespace, type Namespace, namespaceFor } from '../interop.ts';
import { makeMock } from '../modules/import-order.ts';
import { ForeignRecord, type Loaded } from '../modules/records.ts';

/** What `await`, printing and interop look for in any object. */
const PROBED = /^(then|toJSON|constructor|nodeType|tagName|asymmetricMatch|module\.exports|[_$@].*)$/;

/** Reading an export that the factory left out is an error, where `undefined` would fail far from the cause. */
function strictNamespace(exports: Namespace, specifier: string, canBeDefault: boolean): Namespace {
  return new Proxy(exports, {
    get(target, name) {
      const value = Reflect.get(target, name);
      if (value !== undefined || name in target || typeof name === 'symbol' || PROBED.test(name)) return value;
      if (name === 'default' && canBeDefault) return target;
      throw new Error(
        `The mock of '${specifier}' has no export "${name}". Return it from the factory, or keep the real exports:\n` +
          `  async (importOriginal) => ({ ...(await importOriginal()), … })`,
      );
    },
  });
}

function loadedFrom(
  exports: unknown,
  specifier: string,
  { isCommonJs, hasImpliedDefault, factory }: ModuleMock,
): Loaded {
  if (isCommonJs) return { exports, namespace: namespaceFor('compiled', exports) };
  if (!hasProperties(exports)) {
    const advice = `It must return the exports, as in () => ({ default: … }).`;
    throw new TypeError(`The factory for '${specifier}' returned ${String(exports)}. ${advice}`);
  }
  if (factory) return { exports, namespace: strictNamespace(exports, specifier, hasImpliedDefault === true) };
  const namespace = markNamespace(Object.create(null));
  for (const name of Object.keys(exports)) forward(namespace, name, exports);
  return { exports, namespace };
}

/** A module whose exports a factory or the automocker makes. */
export class MockRecord extends ForeignRecord {
  constructor(specifier: string, mock: ModuleMock, make: () => unknown) {
    super(() => {
      const made = makeMock(this, make);
      const waits = made instanceof Promise && !mock.isCommonJs;
      return waits ? made.then((exports) => loadedFrom(exports, specifier, mock)) : loadedFrom(made, specifier, mock);
    });
  }

  override mayLack(): boolean {
    return true;
  }
}
