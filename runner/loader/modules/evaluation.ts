// The order in which modules run. It is the algorithm of ECMA-262's "Cyclic Module Records", except that a module may
// find out only as it runs that it must wait.

interface Waiting {
  /** Of modules that are ready at once, those that began to wait first run first. */
  readonly order: number;
  readonly promise: Promise<void>;
  resolve(): void;
  reject(error: unknown): void;
}

/** A module's place in the graph of those that run before it. */
export abstract class EvaluationNode {
  static #waitsBegun = 0;

  /** The import that the module is at, where imports are taken in turn. */
  protected awaited: EvaluationNode | undefined;
  /** What it has asked for with `import()` while it waited at its top level. */
  #imported: EvaluationNode[] | undefined;
  #hasStarted = false;
  #hasRun = false;
  #thrown: { error: unknown } | undefined;
  /** The search that the module is part of, until its cycle is complete. */
  #stack: EvaluationNode[] | undefined;
  #lowestInCycle = 0;
  #cycleRoot: EvaluationNode = this;
  #waiting: Waiting | undefined;
  #waitingFor: EvaluationNode[] | undefined;
  #waitingParents: EvaluationNode[] | undefined;

  /** False while a cycle leads back to the module. */
  get isEvaluated(): boolean {
    return this.#hasRun;
  }

  /** Set while the module, or one that it imports, waits at its top level. */
  get completion(): Promise<void> | undefined {
    return this.#cycleRoot.#waiting?.promise;
  }

  /** Runs the module unless it has run or is running. If it must wait, it leaves a `completion`. */
  evaluate(): void {
    const stack: EvaluationNode[] = [];
    try {
      this.#visit(stack);
    } catch (error) {
      for (const node of stack) {
        node.#stack = undefined;
        node.#fail(error);
      }
      throw error;
    }
  }

  /** Takes it that the module cannot end before `other` has. */
  noteImport(other: EvaluationNode): void {
    this.#imported = [...(this.#imported ?? []), other];
  }

  /** Whether the module waits for `other`, which therefore must not wait for it. */
  waitsFor(other: EvaluationNode): boolean {
    const seen = new Set<EvaluationNode>([this, this.#cycleRoot]);
    for (const node of seen) {
      const imported = node.#hasRun ? undefined : node.#imported;
      for (const next of [node.awaited ?? [], node.#waitingFor ?? [], imported ?? []].flat()) seen.add(next);
    }
    return seen.has(other);
  }

  /** The next module that must run first. It is asked for each index in turn, once the one before it has been visited. */
  protected dependencyAt(_index: number): EvaluationNode | undefined {
    return undefined;
  }

  /** Whether `run` may give a promise. */
  protected get mayWait(): boolean {
    return true;
  }

  protected abstract run(): Promise<unknown> | undefined;

  #visit(stack: EvaluationNode[]): void {
    const thrown = this.#thrown ?? this.#cycleRoot.#thrown;
    if (thrown) throw thrown.error;
    if (this.#hasStarted) return;
    const position = stack.push(this) - 1;
    this.#hasStarted = true;
    this.#stack = stack;
    this.#lowestInCycle = position;

    for (let index = 0, next = this.dependencyAt(0); next; next = this.dependencyAt(++index)) {
      next.#visit(stack);
      if (next.#stack === stack && next.#lowestInCycle < this.#lowestInCycle) this.#lowestInCycle = next.#lowestInCycle;
      const root = next.#cycleRoot;
      if (!root.#waiting) continue;
      this.#waitingFor = [...(this.#waitingFor ?? []), root];
      root.#waitingParents = [...(root.#waitingParents ?? []), this];
    }
    if (this.#waitingFor) this.#beginWaiting();
    else this.#runNow();

    if (this.#lowestInCycle < position) return;
    while (stack.length > position) {
      const member = stack.pop() as EvaluationNode;
      member.#stack = undefined;
      member.#cycleRoot = this;
    }
  }

  #beginWaiting(): void {
    let settlers: Pick<Waiting, 'resolve' | 'reject'> | undefined;
    const promise = new Promise<void>((resolve, reject) => {
      settlers = { resolve, reject };
    });
    // Whoever imports the module awaits this, unless another of their imports has thrown first.
    promise.catch(() => {});
    this.#waiting = { order: ++EvaluationNode.#waitsBegun, promise, ...(settlers as NonNullable<typeof settlers>) };
  }

  /** Returns whether the module has come to its end. */
  #runNow(): boolean {
    const running = this.run();
    if (!running) {
      this.#hasRun = true;
      return true;
    }
    if (!this.#waiting) this.#beginWaiting();
    running.then(
      () => this.#fulfil(),
      (error) => this.#fail(error),
    );
    return false;
  }

  #endWaiting(): void {
    this.#hasRun = true;
    this.#waiting?.resolve();
    this.#waiting = undefined;
  }

  #fulfil(): void {
    if (this.#thrown) return;
    this.#endWaiting();
    const orderOf = (node: EvaluationNode): number => node.#waiting?.order ?? 0;
    for (const node of this.#parentsNowReady().sort((a, b) => orderOf(a) - orderOf(b))) {
      if (node.#thrown) continue;
      try {
        const holdsItsParents = node.mayWait;
        if (!node.#runNow()) continue;
        if (holdsItsParents) node.#fulfil();
        else node.#endWaiting();
      } catch (error) {
        node.#fail(error);
      }
    }
  }

  #parentsNowReady(): EvaluationNode[] {
    return (this.#waitingParents?.splice(0) ?? []).flatMap((parent) => {
      const others = parent.#waitingFor as EvaluationNode[];
      others.splice(others.indexOf(this), 1);
      if (others.length > 0 || parent.#thrown || parent.#cycleRoot.#thrown) return [];
      return parent.mayWait ? [parent] : [parent, ...parent.#parentsNowReady()];
    });
  }

  #fail(error: unknown): void {
    if (this.#thrown) return;
    this.#thrown = { error };
    this.#waiting?.reject(error);
    this.#waiting = undefined;
    for (const parent of this.#waitingParents ?? []) parent.#fail(error);
  }
}
