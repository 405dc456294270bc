import { basename, dirname } from 'node:path';
import { OPTIONS, type OptionKey } from '../../settings/options.ts';
import type { OptionValues } from '../../settings/settings.ts';
import { type Adopted, NEEDS_PROCESS } from '../../system/adopted.ts';
import { isFile } from '../../system/real-fs.ts';
import { messageOf, readText } from '../../system/text.ts';
import { Adoption, type Values } from './adoption.ts';
import type { ForeignConfig } from './detect.ts';
import { isGuess, readValues, translate } from './translate.ts';

type Layer = Partial<OptionValues>;

export interface AdoptedSettings {
  readonly path: string;
  readonly layer: Layer;
  readonly adopted: Adopted;
}

export interface AdoptOptions {
  readonly cacheDir: string | undefined;
  /** tmock's own configuration, if it extends the other. */
  readonly extendedBy: string | undefined;
  /** What flags and that configuration say, which holds for every project too. */
  readonly overrides: Layer;
}

/** With `projects`, these come from the top, and all else from each project. */
const FOR_THE_RUN = ['coverage', 'workers', 'passWithNoTests', 'forbidOnly', 'shuffle', 'seed', 'testNamePattern'];

/** A value that tmock cannot take is no reason to refuse the run: the file was not written for tmock. */
function checked({ config, folder, path, warnings }: Adoption): Layer {
  const layer: Values = {};
  for (const [key, value] of Object.entries(config))
    try {
      const origin = { name: `"${key}" from ${basename(path)}`, folder, isText: false };
      if (value !== undefined && value !== null) layer[key] = OPTIONS[key as OptionKey].type(value, origin);
    } catch (error) {
      warnings.push(`${messageOf(error)} "${key}" is ignored.`);
    }
  return layer;
}

function keysOf(layer: Layer, isKept: (key: string) => boolean): Layer {
  return Object.fromEntries(Object.entries(layer).filter(([key]) => isKept(key)));
}

function needsProcess({ config, adopted }: Adoption): boolean {
  const setsUpProcess = (path: string): boolean => isFile(path) && NEEDS_PROCESS.test(readText(path));
  return adopted?.env?.TZ !== undefined || (config.setupFiles ?? []).some(setsUpProcess);
}

/** Turns another runner's configuration into tmock's, and warns of what is lost. */
export async function adopt(foreign: ForeignConfig, options: AdoptOptions): Promise<AdoptedSettings> {
  const { cacheDir, extendedBy = foreign.path, overrides } = options;
  const top = new Adoption(foreign.runner, foreign.path, dirname(extendedBy), cacheDir);
  const variables = { ...process.env };
  const values = await readValues(top);
  const isGuessed = isGuess(foreign, values);
  const several = isGuessed ? undefined : await import('./projects.ts');
  const entries = (await several?.takeProjects(values, top)) ?? [];
  await translate(values, top, isGuessed);
  const projects = (await several?.adoptProjects(entries, values, top)) ?? [];

  // A worker may have started before the configuration set its variables.
  const changed = Object.entries(process.env).filter(([name, value]) => value !== variables[name]);
  const all = [top, ...projects];
  for (const one of all)
    one.adopted = { ...one.adopted, env: { ...Object.fromEntries(changed), ...one.adopted?.env } as Adopted['env'] };
  let [layer, adopted] = [checked(top), top.adopted as Adopted];
  if (several && projects.length > 0) {
    const settings = projects.map((project) => ({
      ...keysOf(checked(project), (key) => !FOR_THE_RUN.includes(key) && !(key in overrides) && key !== 'environments'),
      ...{ include: project.config.include, exclude: project.config.exclude ?? [] },
      ...{ configDir: project.folder, adopted: project.adopted },
    }));
    const globalSetups = Object.assign({}, ...all.map((one) => one.adopted?.globalSetups));
    layer = {
      ...keysOf(layer, (key) => FOR_THE_RUN.includes(key) || key === 'dialect'),
      environments: Object.keys(globalSetups),
    };
    adopted = { globalSetups, projects: several.withFiles(settings, top) };
  }
  if (all.some(needsProcess)) layer.isolate = 'process';
  for (const warning of new Set(top.warnings)) process.stderr.write(`tmock: warning: ${warning}\n`);
  return { path: foreign.path, layer, adopted };
}
