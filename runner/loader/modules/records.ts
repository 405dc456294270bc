import { copyExports, type Namespace, namespaceFor } from '../interop.ts';
import type { Interop } from '../rules.ts';
import type { CommonJsModule } from './commonjs.ts';
import { EvaluationNode } from './evaluation.ts';

/** One instance of a module, alive for one test file. */
export abstract class ModuleRecord extends EvaluationNode {
  #views: Partial<Record<Interop, Namespace>> | undefined;

  /** What `require` gives. */
  abstract get exports(): unknown;

  /** The namespace, if the module is an ES module. */
  get namespace(): Namespace | undefined {
    return undefined;
  }

  /** What stands for the instance in `require.cache`, if that is where it lives. */
  get cacheEntry(): CommonJsModule | undefined {
    return undefined;
  }

  /** Finds and instantiates what the module imports statically, without running any of it. */
  link(): void {}

  /** Whether it is no error to import this name, which the module does not have. */
  mayLack(_name: string): boolean {
    return false;
  }

  /** What an `import` gives. */
  viewFor(interop: Interop): Namespace {
    if (this.namespace) return this.namespace;
    if (!this.isEvaluated) return namespaceFor(interop, this.exports);
    this.#views ??= {};
    this.#views[interop] ??= namespaceFor(interop, this.exports);
    return this.#views[interop];
  }

  /** Lets ES modules see properties of `exports` that were replaced after they imported it. */
  refreshNodeView(): void {
    if (this.#views?.node) copyExports(this.#views.node, this.exports);
  }
}

export interface Loaded {
  readonly exports: unknown;
  /** Present for an ES module. */
  readonly namespace?: Namespace;
}

/** A module that something else evaluates: Node, a mock's factory, the runner. */
export class ForeignRecord extends ModuleRecord {
  readonly #load: () => Loaded | Promise<Loaded>;
  #loaded: Loaded | undefined;

  constructor(load: () => Loaded | Promise<Loaded>) {
    super();
    this.#load = load;
  }

  override get exports(): unknown {
    return this.#loaded?.exports;
  }

  override get namespace(): Namespace | undefined {
    return this.#loaded?.namespace;
  }

  protected override run(): Promise<void> | undefined {
    const loading = this.#load();
    const keep = (loaded: Loaded): undefined => {
      this.#loaded = loaded;
    };
    return loading instanceof Promise ? loading.then(keep) : keep(loading);
  }
}

/** One whose namespace refuses a spy, as a real one does. Its default export does not. */
export class SealedRecord extends ForeignRecord {
  override viewFor(interop: Interop): Namespace {
    const view = super.viewFor(interop);
    return interop === 'lenient' && view !== this.exports ? Object.seal(view) : view;
  }
}
