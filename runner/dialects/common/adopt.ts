import { basename, dirname } from 'node:path';
import type { AdoptedSettings, AdoptionRequest } from '../../settings/adopter.ts';
import { OPTIONS, type OptionKey } from '../../settings/options.ts';
import type { OptionValues } from '../../settings/settings.ts';
import type { Adopted } from '../../system/adopted.ts';
import { messageOf } from '../../system/text.ts';
import { Adoption } from './adoption.ts';
import type { RunnerConfig } from './detection.ts';
import { withFiles } from './projects.ts';
import type { Reader } from './reader.ts';
import type { Values } from './values.ts';

type Layer = Partial<OptionValues>;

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

/** Turns another runner's configuration into tmock's, and warns of what is lost. */
export async function adopt(found: RunnerConfig, reader: Reader, request: AdoptionRequest): Promise<AdoptedSettings> {
  const overrides = { ...request.configured, ...request.given };
  const top = new Adoption(found, dirname(request.configFile ?? found.path), request.cacheDir);
  const variables = { ...process.env };
  await reader.read(top);
  const { projects } = top;

  // A worker may have started before the configuration set its variables.
  const changed = Object.entries(process.env).filter(([name, value]) => value !== variables[name]);
  const all = [top, ...projects];
  for (const one of all)
    one.adopted = { ...one.adopted, env: { ...Object.fromEntries(changed), ...one.adopted?.env } as Adopted['env'] };
  let [layer, adopted] = [checked(top), top.adopted as Adopted];
  if (projects.length > 0) {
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
    adopted = { globalSetups, projects: withFiles(settings, top) };
  }
  for (const warning of new Set(top.warnings)) process.stderr.write(`tmock: warning: ${warning}\n`);
  return { path: found.path, layer, adopted: { ...adopted, runner: found.runner.name } };
}
