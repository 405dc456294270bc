// Turns one configuration into tmock's settings.
import { resolve } from 'node:path';
import type { Adopted } from '../../system/adopted.ts';
import { statOf } from '../../system/real-fs.ts';
import { listOf } from '../common/values.ts';
import { adoptAssets } from './assets.ts';
import { adoptFiles } from './files.ts';
import type { SetupOwner } from './global-setup.ts';
import { adoptModules } from './modules.ts';
import type { Project } from './project.ts';
import { adoptRunning } from './running.ts';
import { adoptVariables } from './variables.ts';
import { windowGlobalsOf } from './window.ts';

function modulesNamed(given: unknown, root: string): string[] {
  return listOf(given).map((name) => (/^\./.test(name) || statOf(resolve(root, name)) ? resolve(root, name) : name));
}

/** Each project has its own instance of a set-up, which its query makes it. */
function globalSetupsOf({ adoption, test, root }: Project, { suite }: Adopted): Record<string, string> {
  const { isProject, name = '' } = adoption;
  const owner: SetupOwner = { name, root, providedPrefix: suite?.providedPrefix ?? '' };
  const query = (path: string): string => (isProject && statOf(path) ? `?project=${encodeURIComponent(name)}` : '');
  const paths = modulesNamed(test.globalSetup, root);
  return Object.fromEntries(paths.map((path) => [path + query(path), JSON.stringify(owner)]));
}

export async function adoptVitest(project: Project): Promise<void> {
  const { adoption, test, root, mayMapPaths } = project;
  const { config } = adoption;
  const running = adoptRunning(project);
  const globalSetups = globalSetupsOf(project, running);
  config.dialect = 'vitest';
  config.environments = Object.keys(globalSetups);
  config.setupFiles = modulesNamed(test.setupFiles, root);
  if (test.snapshotSerializers) config.snapshotSerializers = modulesNamed(test.snapshotSerializers, root);
  adoption.adopted = {
    ...running,
    ...adoptFiles(project),
    ...adoptModules(project, mayMapPaths),
    ...adoptAssets(project),
    ...adoptVariables(project),
    windowGlobals: windowGlobalsOf(project),
    globalSetups,
  };
}
