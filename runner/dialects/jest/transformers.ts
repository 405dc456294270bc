import lazy from '../../system/lazy.cts';
import { readManifest } from '../common/manifest.ts';
import { isPlainObject, listOf, type Values } from '../common/values.ts';
import { installedManifest } from '../common/version.ts';
import type { RootDir } from './root-dir.ts';

/** Transformers that only compile TypeScript and JSX, as tmock does. */
const COMPILER = /ts-jest|babel-jest|@swc(-node)?[\\/]jest|esbuild|sucrase/;

export function onlyCompiles(transform: Values): boolean {
  return Object.values(transform).every((entry) => COMPILER.test(String(listOf(entry)[0])));
}

/** Whether ts-jest compiles the project, and would do so without `esModuleInterop`. */
export function lacksInterop({ preset, transform, globals }: Values, root: RootDir): boolean {
  const entries = Object.values(transform ?? {}).map((entry) => listOf<string | Values>(entry));
  const entry = entries.find(([name]) => /ts-jest/.test(String(name)));
  if (!entry && (!String(preset).startsWith('ts-jest') || entries.some(([name]) => COMPILER.test(String(name)))))
    return false;
  const compiler = installedManifest('typescript', root.path);
  // TypeScript 6 has it on by default.
  if (compiler && Number.parseInt(String(readManifest(compiler).version), 10) >= 6) return false;
  const { tsconfig } = { ...((globals as Values | undefined)?.['ts-jest'] as Values), ...(entry?.[1] as Values) };
  const { getTsconfig, parseTsconfig } = lazy.getTsconfig();
  try {
    const file = typeof tsconfig === 'string' ? parseTsconfig(root.resolve(tsconfig)) : getTsconfig(root.path)?.config;
    const options = { ...file?.compilerOptions, ...(isPlainObject(tsconfig) && tsconfig) };
    return file !== undefined && !options.esModuleInterop;
  } catch {
    // The loader says what is wrong with the file.
    return false;
  }
}
