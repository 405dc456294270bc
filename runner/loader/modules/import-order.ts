import { AsyncLocalStorage } from 'node:async_hooks';
import type { CompiledModule } from '../compile/compiled-module.ts';
import { pointAt } from '../errors.ts';
import type { ModuleRecord } from './records.ts';

// Made on first use, and shared by all registries: each storage that is enabled slows every promise of the thread.
let making: AsyncLocalStorage<readonly ModuleRecord[]> | undefined;

/** Runs the factory of a mock. */
export function makeMock<Made>(mock: ModuleRecord, factory: () => Made): Made {
  making ??= new AsyncLocalStorage();
  return making.run([...(making.getStore() ?? []), mock], factory);
}

/** Whether the module is, or waits for, a mock that the calling code is making. Waiting for it would never end. */
export function waitsForCaller(record: ModuleRecord): boolean {
  return making?.getStore()?.some((mock) => !mock.isEvaluated && record.waitsFor(mock)) ?? false;
}

/** Runs `steps`, waiting for each promise that it yields. If it yields none, it has finished on return. */
export function runSteps(steps: Generator<Promise<unknown>, void>): Promise<void> | undefined {
  const { done, value } = steps.next();
  return done ? undefined : value.then(() => runSteps(steps));
}

/** Throws at the first call that has been hoisted out of a block or a function, if there is one. */
export function refuseNestedMock({ transformed, map, path }: CompiledModule): void {
  const [nested] = transformed.shape.hasNestedMocks ? (transformed.mapping().copies ?? []) : [];
  if (!nested) return;
  const { line, column } = map.originalOfStripped({ line: nested[1], column: 0 });
  const problem = 'This mock is hoisted to the top of its file, so it must stand there.\nMove it, or use doMock.';
  throw pointAt(new SyntaxError(problem), { path, line, column: column + 1 });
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
