import { fileScope } from '../../../src/scope/context.ts';
import type { CompiledModule } from '../../loader/compile/compiled-module.ts';
import { matchesPath } from '../../system/paths.ts';
import { environmentAskedBy } from '../environment-comment.ts';
import type { WorkerRuntime } from '../runtime.ts';

/** Gives the running file the surroundings that it was written for. An engine brings globals of its own. */
export async function prepareFile(file: CompiledModule, runtime: WorkerRuntime, offersGlobals: boolean): Promise<void> {
  const { settings } = runtime.setup;
  const { registry, compat } = runtime.current as NonNullable<WorkerRuntime['current']>;
  const { profile, hasGlobals, conclusion } = compat.fileProfile;
  const { environmentsByPath, moduleRules, runner } = settings.adopted ?? {};
  const byPath = environmentsByPath?.find(([source]) => matchesPath([source], file.path))?.[1];
  const { name = byPath ?? settings.environment, options = {} } = environmentAskedBy(file.source);
  if (conclusion) fileScope()?.sink.notice('info', conclusion);
  registry.rules = { ...profile?.modules, ...(profile?.name === runner && moduleRules) };
  if (hasGlobals && offersGlobals) compat.installGlobals();
  if (name !== 'node') await (await import('../dom/index.ts')).openDom(name, options, file.path, runtime);
  if (profile || name !== 'node') (await import('../adopted-file.ts')).applyAdopted(file.path, profile, runtime);
}
