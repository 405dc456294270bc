/** Runs `steps`, waiting for each promise that it yields. If it yields none, it has finished on return. */
export function runSteps(steps: Generator<Promise<unknown>, void>): Promise<void> | undefined {
  const { done, value } = steps.next();
  return done ? undefined : value.then(() => runSteps(steps));
}

/** Stands for an import that a hoisted factory may try to use before its turn. */
export function notYetImported(specifier: string): object {
  return new Proxy(
    {},
    {
      get: (_, name) => {
        const advice = `Mocks are hoisted above imports: import it inside the factory, or move its import up.`;
        throw new ReferenceError(
          `"${String(name)}" from '${specifier}' is used before it has been imported.\n${advice}`,
        );
      },
    },
  );
}
