import type { ImportRequest } from '../compile/compiled.ts';
import type { CompiledModule } from '../compile/compiled-module.ts';
import type { Target } from '../resolve/resolver.ts';
import type { Condition, ModuleRules } from '../rules.ts';
import type { CommonJs, CommonJsModule } from './commonjs.ts';
import type { Loader } from './loader.ts';
import type { HandleHost } from './module-handle.ts';
import type { ModuleRecord } from './records.ts';

/** Puts other modules in the place of some. */
export interface Interceptor {
  find(specifier: string, importer: string, condition: Condition): ModuleRecord | undefined;
}

/** What a module has of the other modules of its test file. */
export interface ModuleGraph extends HandleHost {
  readonly loader: Loader;
  readonly rules: ModuleRules;
  readonly commonJs: CommonJs;
  readonly interceptor: Interceptor | undefined;
  /** Set once mocks are in play. A module's imports are then found one by one, each after the last has run. */
  hasMocks: boolean;
  resolve(specifier: string, importer: string, condition: Condition): Target;
  /** With `requirer`, the import counts as a call of that module's `require`. */
  recordFor(target: Target, requirer?: CommonJsModule): ModuleRecord;
  /** What stands for the target if it is a barrel, of which the import needs only a part. */
  partOf(target: Target, request: ImportRequest): ModuleRecord | undefined;
  /** Drops an instance that has failed. */
  forget(record: ModuleRecord): void;
}

/** How one file's `import` statements behave. */
export interface ImportStyle extends Omit<ModuleRules, 'interop'> {
  readonly condition: Condition;
  readonly interop: NonNullable<ModuleRules['interop']> | 'node';
  /** They stand for calls of `require`. */
  readonly isCompiled: boolean;
  /** Module mocks reach them. */
  readonly isMockable: boolean;
  /** The file's own exports cannot be replaced. */
  readonly isSealed: boolean;
}

export function importStyleOf({ path, format }: CompiledModule, { rules, loader }: ModuleGraph): ImportStyle {
  const origin = loader.layout.originOf(path);
  if (origin === 'project') {
    const condition = rules.condition ?? (format === 'module' ? 'import' : 'require');
    const interop = rules.interop ?? (format === 'module' ? 'node' : 'compiled');
    return { ...rules, condition, interop, isCompiled: condition === 'require', isMockable: true, isSealed: false };
  }
  // Node takes a package's file with `import` or `export` for an ES module, whatever its manifest says.
  const isCompiled = format === 'commonjs' && rules.loadsPackages === true;
  return {
    condition: isCompiled ? 'require' : 'import',
    interop: isCompiled ? 'compiled' : 'node',
    isCompiled,
    isMockable: origin === 'listed',
    isSealed: origin === 'package' && format === 'module' && rules.sealsPackages === true,
  };
}
