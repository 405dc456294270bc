import { join } from 'node:path';
import { foldersUpFrom } from '../../system/paths.ts';
import { isFile } from '../../system/real-fs.ts';
import { readJson } from '../../system/text.ts';
import type { Runner } from './detection.ts';

/** Which release of a runner a project is written for. */
export interface RunnerVersion {
  /** As exact as is known. */
  readonly text: string | undefined;
  readonly major: number | undefined;
}

interface Manifest {
  version?: string;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

/** The package that a bare specifier names. */
export function packageOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

/** The `package.json` of a package that is installed for `folder`. */
export function installedManifest(name: string, folder: string): string | undefined {
  return [...foldersUpFrom(folder)].map((one) => join(one, 'node_modules', name, 'package.json')).find(isFile);
}

function declaredMajor(name: string, folder: string): string | undefined {
  const path = [...foldersUpFrom(folder)].map((one) => join(one, 'package.json')).find(isFile);
  const { dependencies, devDependencies } = ((path && readJson(path)) || {}) as Manifest;
  return /^[\^~=v]*(\d+)(?:[.\w-]*)$/.exec(devDependencies?.[name] ?? dependencies?.[name] ?? '')?.[1];
}

/** The major that `dialect` records, else the installed release, else the major that `package.json` asks for. */
export function versionOf({ packageName }: Runner, folder: string, recorded: string | undefined): RunnerVersion {
  const manifest = packageName && installedManifest(packageName, folder);
  const installed = manifest ? (readJson(manifest) as Manifest).version : undefined;
  const isOverruled = recorded !== undefined && Number.parseInt(installed ?? '', 10) !== Number(recorded);
  const text = isOverruled ? recorded : (installed ?? (packageName && declaredMajor(packageName, folder)));
  return { text, major: text ? Number.parseInt(text, 10) : undefined };
}

/** The known major whose behaviour is followed: the nearest, or the newest if the project does not say. */
export function nearestMajor(major: number | undefined, known: readonly number[]): number | undefined {
  return major === undefined ? known.at(-1) : (known.findLast((one) => one <= major) ?? known[0]);
}
