// The module half of `vi`. The loader hoists the calls, and keeps the mocks.
import type { MaybeMockedDeep } from '@vitest/spy';
import type { ModuleMock } from '../../scope/module-host.ts';
import { automockModule, automockValue } from '../common/doubles/automock.ts';
import { type Exports, modulesFor } from '../common/modules.ts';
import { AUTOMOCK } from './rules.ts';

declare global {
  /** Merges with the real type, which a project's `lib` may be too old to hold. */
  interface Disposable {}
}

type Factory<Module> = (
  importOriginal: <Original = Module>() => Promise<Original>,
) => Partial<Module> | Promise<Partial<Module>>;
/** A specifier, or `import(specifier)`, which carries the module's type. */
type Named<Module> = string | Promise<Module>;
type ViMock<Result> = <Module = Exports>(path: Named<Module>, factory?: Factory<Module> | { spy?: boolean }) => Result;

export interface ViModuleApi<Self> {
  /** Hoisted above the file's imports. */
  mock: ViMock<void>;
  doMock: ViMock<Disposable>;
  unmock(path: Named<unknown>): void;
  doUnmock(path: Named<unknown>): void;
  /** Runs before the file's imports, so that factories can use the result. */
  hoisted<Result>(factory: () => Result): Result;
  importActual<Module = Exports>(path: string): Promise<Module>;
  importMock<Module = Exports>(path: string): Promise<MaybeMockedDeep<Module>>;
  mockObject<Value>(value: Value, options?: { spy?: boolean }): MaybeMockedDeep<Value>;
  resetModules(): Self;
  dynamicImportSettled(): Promise<void>;
}

function viRule(given?: unknown): ModuleMock {
  if (typeof given === 'function') return { factory: given as ModuleMock['factory'], virtual: true };
  const spies = Boolean((given as { spy?: boolean } | undefined)?.spy);
  return {
    automock: (exports) => automockModule(exports, AUTOMOCK, spies),
    ignoresMocksFolder: spies,
  };
}

function viMock(path: Named<unknown>, factory?: unknown): Disposable {
  modulesFor('vi.mock()', path ?? null).mock(path as string, viRule(factory));
  return { [Symbol.dispose]: () => viUnmock(path) };
}

function viUnmock(path: Named<unknown>): void {
  modulesFor('vi.unmock()', path ?? null).unmock(path as string);
}

export const viModuleApi: ViModuleApi<unknown> = {
  mock: viMock,
  doMock: viMock,
  unmock: viUnmock,
  doUnmock: viUnmock,
  hoisted: (factory) => factory(),
  importActual: (path) => modulesFor('vi.importActual()', path).importActual(path) as Promise<never>,
  importMock: (path) => modulesFor('vi.importMock()', path).importMock(path, viRule()) as Promise<never>,
  mockObject: (value, options) => automockValue(value, AUTOMOCK, options?.spy ?? false) as never,
  resetModules() {
    modulesFor('vi.resetModules()').reset('project');
    return this;
  },
  dynamicImportSettled: () => modulesFor('vi.dynamicImportSettled()').settled(),
};
