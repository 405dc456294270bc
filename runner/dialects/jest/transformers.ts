import { createRequire } from 'node:module';
import { join } from 'node:path';
import lazy from '../../system/lazy.cts';
import { isFile } from '../../system/real-fs.ts';
import { readText } from '../../system/text.ts';
import type { Adoption } from '../common/adoption.ts';
import { readManifest } from '../common/manifest.ts';
import { isPlainObject, listOf, type Values } from '../common/values.ts';
import { installedManifest } from '../common/version.ts';
import type { RootDir } from './root-dir.ts';

/** Transformers that only compile TypeScript and JSX, as tmock does. */
const COMPILER = /ts-jest|babel-jest|@swc(-node)?[\\/]jest|esbuild|sucrase/;

function canEmitMetadata(from: string): boolean {
  try {
    const require = createRequire(from);
    return (
      Number.parseInt(require('typescript/package.json').version, 10) < 7 && require('./package.json').type !== 'module'
    );
  } catch {
    return false;
  }
}

export function warnOfCompilers(transform: Values, adoption: Adoption): void {
  for (const [pattern, entry] of Object.entries(transform)) {
    const [name] = listOf(entry);
    if (name && !COMPILER.test(name)) adoption.warn(`"transform" of ${pattern} with ${name}`, 'is not run');
  }
  const tsconfig = join(adoption.folder, 'tsconfig.json');
  if (
    isFile(tsconfig) &&
    /^[^/\n]*"emitDecoratorMetadata"\s*:\s*true/m.test(readText(tsconfig)) &&
    !canEmitMetadata(tsconfig)
  )
    adoption.warnings.push(
      '"emitDecoratorMetadata" in tsconfig.json needs CommonJS, and TypeScript 6 or older installed.',
    );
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
