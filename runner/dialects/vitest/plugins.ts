// Decides whether the project's own Vite is needed, and takes in what its plug-ins add to the configuration.
import { dirname } from 'node:path';
import type { Pipeline } from '../../system/pipeline.ts';
import { realpath } from '../../system/real-fs.ts';
import { UsageError } from '../../system/usage-error.ts';
import type { Adoption } from '../common/adoption.ts';
import { PLACEHOLDER_ARGUMENTS } from '../common/load-config.ts';
import { isPlainObject, type Values } from '../common/values.ts';
import { installedManifest, packageOf } from '../common/version.ts';
import { vitest } from './profile.ts';
import { keysOf, viteManifestOf } from './project.ts';
import type { Source } from './projects.ts';
import { withChanges } from './service/changes.ts';
import { flattenPlugins } from './service/hooks.ts';
import type { Plugin, ViteOptions } from './service/vite.ts';

/** A configuration as its plug-ins leave it. */
export interface PluggedIn {
  readonly values: Values;
  /** Undefined if Vite is not installed. With no plug-in to run, it has no patterns yet. */
  readonly pipeline: Pipeline | undefined;
  /** A plug-in may follow the `paths` of `tsconfig.json`. */
  readonly mayMapPaths: boolean;
}

function saysNothing(value: unknown): boolean {
  return Array.isArray(value) || isPlainObject(value) ? Object.values(value).every(saysNothing) : value === undefined;
}

/** Only a placeholder is named after its package. */
function isPassedOver(plugin: Plugin): boolean {
  const given = Reflect.get(plugin, PLACEHOLDER_ARGUMENTS);
  const known = given && vitest.passedOver?.find(({ packages }) => packages.includes(String(plugin.name)));
  return Boolean(known) && (!known.unlessConfigured || saysNothing(given));
}

function pipelineOf(source: Source, { context }: Adoption, hasPlugins: boolean): Pipeline | undefined {
  const { root, values, place } = source;
  const manifest = viteManifestOf(root);
  if (!manifest || !place) return undefined;
  const vite = dirname(realpath(manifest));
  const mode = String(context.args.flags.mode ?? keysOf(values.test).mode ?? values.mode ?? 'test');
  const { NODE_OPTIONS: _, ...variables } = context.command?.env ?? {};
  return {
    ...{ dialect: 'vitest', kind: 'bundler', folder: context.cwd },
    variables: { NODE_ENV: process.env.NODE_ENV ?? 'test', TEST: 'true', VITEST: 'true', ...variables },
    options: { vite, place, root, mode, major: Number(context.major), hasPlugins } satisfies ViteOptions,
    patterns: hasPlugins ? [''] : [],
    ignored: [],
    marker: 'import.meta.glob',
  };
}

/** Runs the plug-ins' `config` hooks, unless the cache knows what comes of them. */
export async function plugIn(source: Source, adoption: Adoption): Promise<PluggedIn> {
  const { values, root } = source;
  const plugins = await flattenPlugins(values.plugins);
  const needed = plugins.filter((plugin) => !isPassedOver(plugin));
  const mayMapPaths = needed.length > 0 || plugins.some(({ name }) => name?.includes('tsconfig-paths'));
  const without = (reason: string): PluggedIn => {
    for (const { name = 'with no name' } of needed) adoption.warn(`The plug-in ${name}`, `is not run: ${reason}`);
    return { values, pipeline: undefined, mayMapPaths };
  };
  const missing = plugins.find(
    (plugin) =>
      PLACEHOLDER_ARGUMENTS in plugin && !installedManifest(packageOf(String(plugin.name)), dirname(source.path)),
  );
  if (missing) return without(`${missing.name} is not installed`);
  const pipeline = pipelineOf(source, adoption, needed.length > 0);
  if (needed.length === 0) return { values, pipeline, mayMapPaths };
  if (!viteManifestOf(root)) return without('Vite is not installed');
  if (!pipeline) {
    adoption.refuse('plugins', 'Vite cannot read them from a workspace file. Give the project a file of its own');
    return { values, pipeline, mayMapPaths };
  }

  // The service loads the configuration as it is, with all that it imports.
  for (const name of ['vite', 'vitest']) adoption.packages.add(name);
  const { transformService } = await import('../../transforms/transform-service.ts');
  const { value, failure } = await transformService.ask({ pipeline, question: { type: 'describe' } }, adoption.context);
  if (failure?.lacksPackage) return without(failure.message.split('\n')[0]?.replace(/\.$/, '') as string);
  if (failure && adoption.isProject) {
    // A refusal counts only if the project is selected.
    adoption.refuse('plugins', `they could not be started. ${failure.message.replace(/\.$/, '')}`);
    return { values, pipeline: undefined, mayMapPaths };
  }
  if (failure) throw new UsageError(`The plug-ins of ${adoption.shownPath} could not be started.\n${failure.message}`);
  return { values: withChanges(values, value as Values), pipeline, mayMapPaths };
}
