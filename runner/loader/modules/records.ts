import { compiledNamespace, copyExports, type Namespace, nodeNamespace, vitestNamespace } from '../interop.ts';

/** One instance of a module, alive for one test file. */
export abstract class ModuleRecord {
  /** Set while the module, or one that it imports, waits at its top level. */
  completion: Promise<void> | undefined;
  /** The import that the module is at, where imports are taken in order. */
  awaited: ModuleRecord | undefined;
  /** Importing a name that the module lacks is no error in itself. */
  readonly mayLackExports: boolean = false;
  #state: 'new' | 'evaluating' | 'evaluated' = 'new';
  #thrown: { error: unknown } | undefined;
  #nodeView: Namespace | undefined;
  #compiledView: Namespace | undefined;
  #vitestView: Namespace | undefined;

  /** What `require` gives. */
  abstract get exports(): unknown;

  /** The namespace, if the module is an ES module. */
  get namespace(): Namespace | undefined {
    return undefined;
  }

  /** False while a cycle leads back to the module. */
  get isEvaluated(): boolean {
    return this.#state === 'evaluated' && !this.completion;
  }

  get isWaiting(): boolean {
    return this.completion !== undefined && !this.#thrown;
  }

  /** Finds and instantiates what the module imports statically, without running any of it. */
  link(): void {}

  /** Runs the module unless it has run or is running. If it must wait, it leaves a `completion`. */
  evaluate(): void {
    if (this.#thrown) throw this.#thrown.error;
    if (this.#state !== 'new') return;
    this.#state = 'evaluating';
    try {
      const waiting = this.run();
      this.completion = waiting?.then(
        () => {
          this.completion = undefined;
        },
        (error) => {
          this.#thrown = { error };
          throw error;
        },
      );
      // Whoever imports the module awaits this, unless another of their imports has thrown first.
      this.completion?.catch(() => {});
    } catch (error) {
      this.#thrown = { error };
      throw error;
    } finally {
      this.#state = 'evaluated';
    }
  }

  /** What an ES module imports. */
  get nodeView(): Namespace {
    if (this.namespace) return this.namespace;
    if (!this.isEvaluated) return nodeNamespace(this.exports);
    this.#nodeView ??= nodeNamespace(this.exports);
    return this.#nodeView;
  }

  /** What a default or namespace import gives in a CommonJS package. */
  get compiledView(): Namespace {
    if (this.namespace) return this.namespace;
    if (!this.isEvaluated) return compiledNamespace(this.exports);
    this.#compiledView ??= compiledNamespace(this.exports);
    return this.#compiledView;
  }

  /** What any import gives in a Vitest suite. */
  get vitestView(): Namespace {
    if (this.namespace) return this.namespace;
    if (!this.isEvaluated) return vitestNamespace(this.exports);
    this.#vitestView ??= vitestNamespace(this.exports);
    return this.#vitestView;
  }

  /** Whether the module waits for `other`, which therefore must not wait for it. */
  waitsFor(other: ModuleRecord): boolean {
    const seen = new Set<ModuleRecord>([this]);
    for (const { awaited } of seen) if (awaited) seen.add(awaited);
    return seen.has(other);
  }

  /** Lets ES modules see properties of `exports` that were replaced after they imported it. */
  refreshNodeView(): void {
    if (this.#nodeView) copyExports(this.#nodeView, this.exports);
  }

  protected abstract run(): Promise<void> | undefined;
}

export interface Loaded {
  readonly exports: unknown;
  /** Present for an ES module. */
  readonly namespace?: Namespace;
}

/** A module that something else evaluates: Node, a JSON parser, the runner. */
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
