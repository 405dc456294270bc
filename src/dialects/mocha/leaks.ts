/** Tells of each global that appears while the tests run, once. */
export class LeakCheck {
  readonly #known = new Set(Object.keys(globalThis));

  constructor(private readonly allowed: readonly string[]) {}

  /** What to report, if anything has appeared since the last call. */
  problem(alsoAllowed: readonly string[] = []): string | undefined {
    const fits = (name: string, pattern: string): boolean =>
      pattern.includes('*') ? name.startsWith(pattern.slice(0, pattern.indexOf('*'))) : name === pattern;
    const added = Object.keys(globalThis).filter((name) => !this.#known.has(name));
    for (const name of added) this.#known.add(name);
    const patterns = [...this.allowed, ...alsoAllowed, 'mocha-*', 'XMLHttpRequest'];
    const leaks = added.filter((name) => !/^\d/.test(name) && !patterns.some((pattern) => fits(name, pattern)));
    if (leaks.length === 0) return undefined;
    const names = leaks.map((name) => `'${name}'`).join(', ');
    return `Global leak detected: ${names}.\nDeclare the variable, or list it under "global" in Mocha's configuration.`;
  }
}
