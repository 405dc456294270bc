import type { Dialect } from '../../../src/config.ts';
import type { CompiledModule } from '../../loader/compile/compiled-module.ts';
import type { Settings } from '../../settings/settings.ts';
import { environmentAskedBy } from '../environment-comment.ts';
import type { WorkerRuntime } from '../runtime.ts';

const DECLARERS = ['test', 'it', 'describe', 'suite'];

/** The runner whose rules for modules the file expects, if that is not tmock. */
export function dialectOf({ transformed }: CompiledModule, { dialect, adopted }: Settings): Dialect | undefined {
  let importsItsTest = false;
  for (const { specifier, names } of transformed.shape.imports) {
    if (specifier === 'vitest') return 'vitest';
    if (specifier === '@jest/globals') return 'jest';
    if (specifier.startsWith('tmock')) importsItsTest ||= names.some((name) => DECLARERS.includes(name));
  }
  return dialect ?? (adopted?.isGuess && !importsItsTest ? 'jest' : undefined);
}

/** Gives the running file the surroundings that it was written for. */
export async function prepareFile(file: CompiledModule, runtime: WorkerRuntime): Promise<void> {
  const { settings } = runtime.setup;
  const { registry, compat } = runtime.current as NonNullable<WorkerRuntime['current']>;
  const dialect = dialectOf(file, settings) ?? (settings.globals ? compat.dialect() : undefined);
  const { name = settings.environment, options = {} } = environmentAskedBy(file.source);
  registry.dialect = dialect;
  if (settings.globals || (dialect === 'jest' && settings.adopted?.isGuess)) compat.installGlobals();
  if (name !== 'node') await (await import('../dom/index.ts')).openDom(name, options, file.path, runtime);
  if (dialect || name !== 'node') (await import('../adopted-file.ts')).applyAdopted(file.path, runtime);
}
