import { fileScope } from '../../../src/scope/context.ts';
import type { OpenedFile } from '../../dialects/common/opened-file.ts';
import type { CompiledModule } from '../../loader/compile/compiled-module.ts';
import type { Settings } from '../../settings/settings.ts';
import { matchesPath } from '../../system/paths.ts';
import { type AskedEnvironment, environmentAskedBy } from '../environment-comment.ts';
import { usesTmock } from '../file-profile.ts';
import type { WorkerRuntime } from '../runtime.ts';

export function environmentOf(
  { path, source }: Pick<CompiledModule, 'path' | 'source'>,
  { adopted, environment }: Settings,
): AskedEnvironment {
  const byPath = adopted?.environmentsByPath?.find(([pattern]) => matchesPath([pattern], path))?.[1];
  const { name = byPath ?? environment, options } = environmentAskedBy(source);
  return { name, options };
}

/** Gives the running file the surroundings that it was written for. An engine brings globals of its own. */
export async function prepareFile(
  file: CompiledModule,
  runtime: WorkerRuntime,
  offersGlobals: boolean,
): Promise<OpenedFile | undefined> {
  const { settings } = runtime.setup;
  const { registry, compat } = runtime.current as NonNullable<WorkerRuntime['current']>;
  const { profile, hasGlobals, conclusion } = compat.fileProfile;
  const { moduleRules, restrictions, runner, isGuess } = settings.adopted ?? {};
  if (conclusion) fileScope()?.sink.notice('info', conclusion);
  registry.rules = {
    ...profile?.modules,
    ...(profile?.name === runner && { ...moduleRules, ...(!usesTmock(file) && restrictions) }),
  };
  runtime.loader.resolver.useFinder(undefined);
  const open = profile?.name === runner && !isGuess ? profile?.openFile : undefined;
  const opened = open && (await open((await import('./file-opening.ts')).fileOpening(file, runtime)));
  const { name = 'node', options = {} } = opened ? {} : environmentOf(file, settings);
  if (opened) compat.adopt(opened.runner);
  if (hasGlobals && offersGlobals) compat.installGlobals();
  opened?.enter();
  if (name !== 'node') await (await import('../dom/index.ts')).openDom(name, options, file.path, runtime);
  if (profile || name !== 'node') (await import('../adopted-file.ts')).applyAdopted(file.path, profile, runtime);
  return opened;
}
