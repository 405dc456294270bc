import { isBuiltin } from 'node:module';
import { dirname, resolve } from 'node:path';
import type { ModuleHost, ModuleMock } from '../../../src/scope/module-host.ts';
import { toPosix } from '../../system/paths.ts';
import type { Namespace } from '../interop.ts';
import { waitsForCaller } from '../modules/import-order.ts';
import type { Interceptor } from '../modules/module-graph.ts';
import type { ModuleRecord } from '../modules/records.ts';
import type { Registry } from '../modules/registry.ts';
import type { Target } from '../resolve/resolver.ts';
import type { Condition } from '../rules.ts';
import { callerPath } from './caller.ts';
import { findMockFile, isPath } from './mock-files.ts';
import { MockRecord } from './mock-record.ts';

interface Entry {
  readonly specifier: string;
  /** The file that asked for the mock. */
  readonly from: string;
  readonly mock: ModuleMock;
  record?: MockRecord;
}

const { setImmediate } = globalThis;

/** Stands for the id of a module that does not exist. */
function virtualId(specifier: string, importer: string): string {
  return `virtual:${isPath(specifier) ? resolve(dirname(importer), specifier).replace(/\.[cm]?[jt]sx?$/, '') : specifier}`;
}

/** The module mocks of one test file. They end with its registry. */
export class ModuleMocks implements ModuleHost, Interceptor {
  readonly #registry: Registry;
  readonly #testFile: string;
  /** By the id of the real module. Undefined marks one that was unmocked. */
  readonly #entries = new Map<string, Entry | undefined>();
  /** Mocks that were asked for without being put in force, or that `mockAll` made. */
  readonly #implied = new Map<string, Entry>();
  readonly #ofPackages = new Map<string, Entry>();
  #mockOfAll: ModuleMock | undefined;
  #isAutomocking = false;

  constructor(registry: Registry, testFile: string) {
    this.#registry = registry;
    this.#testFile = testFile;
    registry.interceptor = this;
    registry.hasMocks = true;
  }

  mock(specifier: string, mock: ModuleMock, from: string = this.#caller()): void {
    const entry: Entry = { specifier, from, mock };
    const targets = this.#targets(specifier, from);
    const mayBeMissing = mock.virtual || this.#mockFile(entry, undefined);
    if (targets.length === 0 && !mayBeMissing) this.#refuseMissing(specifier, from);
    if (targets.some(({ kind }) => kind === 'provided'))
      throw new Error(`'${specifier}' is the test runner itself, and cannot be mocked.`);
    for (const id of this.#ids(specifier, from)) {
      const made = this.#registry.rules.keepsMadeMocks && mock.isCommonJs ? this.#entries.get(id)?.record : undefined;
      if (made?.isEvaluated) entry.record = made;
      this.#entries.set(id, entry);
    }
  }

  /** Puts the file in `__mocks__` for a package in force, for a runner that does so without being asked. */
  mockPackage(name: string): void {
    if (isBuiltin(name)) return;
    this.#ofPackages.set(name, {
      specifier: name,
      from: this.#testFile,
      mock: { isCommonJs: true, reachesPackages: true },
    });
  }

  unmock(specifier: string): void {
    for (const id of this.#ids(specifier, this.#caller())) this.#entries.set(id, undefined);
  }

  mockAll(mock: ModuleMock | undefined): void {
    this.#mockOfAll = mock;
  }

  find(specifier: string, importer: string, condition: Condition): ModuleRecord | undefined {
    if (condition === 'require' && this.#registry.rules.mocksOnlyImports) return undefined;
    const target = this.#tryToResolve(specifier, importer, condition);
    const id = this.#idOf(target, specifier, importer);
    let entry = this.#entries.has(id) ? this.#entries.get(id) : this.#ofPackages.get(specifier);
    if (this.#mockOfAll && !this.#entries.has(id) && !this.#isAutomocking && target && 'path' in target)
      if (!this.#registry.loader.layout.isInPackage(importer) && !this.#isNeverAutomocked(target.path))
        entry = this.#impliedEntry(id, { specifier, from: importer, mock: this.#mockOfAll });
    if (!entry) return undefined;
    if (!entry.mock.reachesPackages && this.#registry.loader.layout.originOf(importer) === 'package') return undefined;
    return this.#recordOf(entry, target, importer);
  }

  async importActual(specifier: string): Promise<Namespace> {
    return this.#importActual(specifier, this.#caller());
  }

  requireActual(specifier: string): unknown {
    return this.#requireActual(specifier, this.#caller());
  }

  async importMock(specifier: string, otherwise: ModuleMock): Promise<Namespace> {
    return this.#registry.importRecord(this.#mockOf(specifier, otherwise, 'import'));
  }

  requireMock(specifier: string, otherwise: ModuleMock): unknown {
    return this.#registry.requireRecord(this.#mockOf(specifier, otherwise, 'require'), specifier);
  }

  automock(specifier: string, mock: ModuleMock): unknown {
    return this.#make({ specifier, from: this.#caller(), mock });
  }

  reset(which: 'all' | 'project'): void {
    this.#registry.setAside(which);
    if (which === 'all') for (const entry of this.#allEntries()) entry.record = undefined;
  }

  isolate(): () => void {
    const putBack = this.#registry.setAside('all');
    const made = new Map(this.#allEntries().map((entry) => [entry, entry.record]));
    return () => {
      putBack();
      for (const entry of this.#allEntries()) entry.record = made.get(entry);
    };
  }

  async settled(): Promise<void> {
    for (let loading: unknown[] = [0]; loading.length > 0; loading = this.#registry.completions()) {
      await Promise.allSettled(loading);
      await new Promise(setImmediate);
    }
  }

  #isNeverAutomocked(path: string): boolean {
    const { neverAutomocked = [] } = this.#registry.loader.settings.adopted ?? {};
    return neverAutomocked.some((source) => new RegExp(source).test(toPosix(path)));
  }

  #caller(): string {
    return callerPath() ?? this.#testFile;
  }

  #allEntries(): Entry[] {
    return [...this.#entries.values(), ...this.#implied.values()].filter((entry) => entry !== undefined);
  }

  #tryToResolve(specifier: string, importer: string, condition: Condition): Target | undefined {
    try {
      return this.#registry.resolve(specifier, importer, condition);
    } catch {
      return undefined;
    }
  }

  /** A package may have one file for `import` and another for `require`. */
  #targets(specifier: string, from: string): Target[] {
    return (['import', 'require'] as const).flatMap(
      (condition) => this.#tryToResolve(specifier, from, condition) ?? [],
    );
  }

  #idOf(target: Target | undefined, specifier: string, importer: string): string {
    if (target?.kind === 'builtin' && this.#registry.rules.mocksBuiltinsBySpelling) return specifier;
    return target?.id ?? virtualId(specifier, importer);
  }

  #ids(specifier: string, from: string): string[] {
    const ids = this.#targets(specifier, from).map((target) => this.#idOf(target, specifier, from));
    return ids.length > 0 ? ids : [virtualId(specifier, from)];
  }

  #refuseMissing(specifier: string, from: string): never {
    const advice = 'To mock a module that does not exist, give a factory and { virtual: true }.';
    throw new Error(`Cannot find module '${specifier}' from ${from}, so it cannot be mocked.\n${advice}`);
  }

  #impliedEntry(id: string, entry: Entry): Entry {
    if (!this.#implied.has(id)) this.#implied.set(id, entry);
    return this.#implied.get(id) as Entry;
  }

  #mockOf(specifier: string, mock: ModuleMock, condition: Condition): ModuleRecord {
    const from = this.#caller();
    const target = this.#tryToResolve(specifier, from, condition);
    const id = this.#idOf(target, specifier, from);
    const entry = this.#entries.get(id) ?? this.#impliedEntry(id, { specifier, from, mock });
    return (
      this.#recordOf(entry, target, from) ??
      this.#registry.recordFor(this.#registry.resolve(specifier, from, condition))
    );
  }

  /** Undefined where the real module is due: for the mock's own code. */
  #recordOf(entry: Entry, target: Target | undefined, importer: string): ModuleRecord | undefined {
    const path = entry.record ? undefined : this.#mockFile(entry, target);
    if (path) return path === importer ? undefined : this.#registry.recordFor({ kind: 'file', id: path, path });
    entry.record ??= new MockRecord(entry.specifier, entry.mock, () => this.#make(entry));
    return waitsForCaller(entry.record) ? undefined : entry.record;
  }

  #mockFile({ specifier, mock }: Entry, target: Target | undefined): string | undefined {
    return mock.factory || mock.ignoresMocksFolder ? undefined : findMockFile(specifier, target, this.#registry.loader);
  }

  #make({ specifier, from, mock }: Entry): unknown {
    const { isCommonJs, factory, automock = (exports) => exports } = mock;
    const importOriginal = async (): Promise<Namespace> => this.#importActual(specifier, from);
    if (factory) return factory(importOriginal);
    if (!isCommonJs) {
      const actual = this.#registry.recordFor(this.#registry.resolve(specifier, from, 'import'));
      actual.link();
      actual.evaluate();
      const make = (): unknown => automock(this.#registry.viewOf(actual), specifier);
      return actual.completion ? actual.completion.then(make) : make();
    }
    // The real module is loaded only for its shape, so what it does as it loads must not show.
    const [putBack, wasAutomocking] = [this.#registry.setAside('all'), this.#isAutomocking];
    this.#isAutomocking = true;
    try {
      return automock(this.#requireActual(specifier, from), this.#ids(specifier, from).at(-1) as string);
    } finally {
      this.#isAutomocking = wasAutomocking;
      putBack();
    }
  }

  #importActual(specifier: string, from: string): Promise<Namespace> {
    return this.#registry.importRecord(this.#registry.recordFor(this.#registry.resolve(specifier, from, 'import')));
  }

  #requireActual(specifier: string, from: string): unknown {
    const requirer = this.#registry.commonJs.createModule(from, undefined);
    const record = this.#registry.recordFor(this.#registry.resolve(specifier, from, 'require'), requirer);
    return this.#registry.requireRecord(record, specifier);
  }
}
