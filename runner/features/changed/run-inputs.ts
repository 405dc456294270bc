// What every test file depends on without importing it.
import { basename, dirname, isAbsolute, resolve } from 'node:path';
import type { Settings } from '../../settings/settings.ts';
import { isWithin } from '../../system/paths.ts';
import { isFile } from '../../system/real-fs.ts';
import { readText } from '../../system/text.ts';
import { configChanges } from './config-files.ts';

/** Build tools find these by themselves. */
const TOOL_CONFIG =
  /\.(config|workspace)\.\w+$|^\.\w+rc(\.\w+)?$|^\.env\b|^pnpm-workspace\.|shrinkwrap|\.lockb$|\.patch$/;
const INJECTS_IMPORTS = /auto-?import|unplugin-\w+-components|\bnuxt\b/i;

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

/** The modules that run for every file: set-up files, environments, transformers and the like. */
export function setUpModulesOf(settings: Settings): string[] {
  const { setupFiles, environments, listeners, snapshotSerializers, execArgv, adopted, configDir } = settings;
  const named = [adopted?.options, adopted?.engineOptions, adopted?.pipeline?.options, adopted?.firstFiles];
  const flagged = execArgv.map((word) => resolve(configDir, word.replace(/^--[\w-]+=/, '')));
  const paths = textsIn([setupFiles, environments, listeners, snapshotSerializers, named, flagged]);
  return paths.filter((path) => isAbsolute(path) && isFile(path) && !TOOL_CONFIG.test(basename(path)));
}

/** Whether the file's name or place says that it can alter any test. */
export function isConfiguration(path: string, modules: readonly string[], settings: Settings): boolean {
  if (configChanges([path], modules, settings).length > 0) return true;
  const name = basename(path);
  const governs = (): boolean => name.endsWith('.patch') || modules.some((one) => isWithin(dirname(path), one));
  return TOOL_CONFIG.test(name) && governs();
}

/** Whether a plug-in adds imports that no source shows. */
export function mayInjectImports({ adopted, configFile }: Settings): boolean {
  return adopted?.pipeline !== undefined && configFile !== undefined && INJECTS_IMPORTS.test(readText(configFile));
}
