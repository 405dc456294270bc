import { dirname, join, resolve } from 'node:path';
import type { TsConfigResult } from 'get-tsconfig';
import lazy from '../lazy.cts';
import { toPosix } from '../system/paths.ts';
import { isFile, withRealFs } from '../system/real-fs.ts';
import { messageOf, readText } from '../system/text.ts';

const EMIT_OPTIONS = [
  'alwaysStrict',
  'emitDecoratorMetadata',
  'experimentalDecorators',
  'importsNotUsedAsValues',
  'jsx',
  'jsxFactory',
  'jsxFragmentFactory',
  'jsxImportSource',
  'preserveValueImports',
  'strict',
  'target',
  'useDefineForClassFields',
  'verbatimModuleSyntax',
] as const;

interface Tsconfig {
  readonly emitOptions: Record<string, unknown>;
  includes(path: string): boolean;
  mapPath(specifier: string): string[];
}

const COMMENTS = /("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[\s\S]*?\*\//g;
const TRAILING_COMMAS = /("(?:[^"\\]|\\.)*")|,(?=\s*[}\]])/g;

/** get-tsconfig makes what it can of broken JSON, and the options after the fault would be lost in silence. */
function checkSyntax(text: string): void {
  const keepStrings = (match: string, string?: string): string => string ?? ' '.repeat(match.length);
  try {
    JSON.parse(text.replace(COMMENTS, keepStrings).replace(TRAILING_COMMAS, keepStrings).trimEnd() || '{}');
  } catch (error) {
    throw new Error(`it is not valid JSON. ${messageOf(error)}`);
  }
}

/** get-tsconfig reads through this cache. Filling it lets a file be UTF-16, as `tsc` does. */
function cacheHolding(path: string): Map<string, string> {
  const text = readText(path);
  checkSyntax(text);
  return new Map([[`readFileSync:${path}:utf8`, text]]);
}

/** The file's settings, then those of the projects that it refers to. */
function readTsconfigs(path: string, seen = new Set<string>()): Tsconfig[] {
  if (seen.has(path) || !isFile(path)) return [];
  seen.add(path);
  const library = lazy.getTsconfig();
  let result: TsConfigResult;
  let mapPath: Tsconfig['mapPath'] | null;
  try {
    result = { path: toPosix(path), config: withRealFs(() => library.parseTsconfig(path, cacheHolding(path))) };
    mapPath = library.createPathsMatcher(result);
  } catch (error) {
    throw new Error(`${path} cannot be used: ${messageOf(error)}`);
  }
  const { compilerOptions = {}, references = [] } = result.config;
  const matcher = library.createFilesMatcher(result, true);
  const own: Tsconfig = {
    emitOptions: Object.fromEntries(EMIT_OPTIONS.map((name) => [name, compilerOptions[name]])),
    includes: (file) => matcher(file) !== undefined,
    mapPath: mapPath ?? (() => []),
  };
  const referred = references.map((reference) => resolve(dirname(path), reference.path));
  return [own, ...referred.flatMap((to) => readTsconfigs(isFile(to) ? to : join(to, 'tsconfig.json'), seen))];
}

/** Finds the `tsconfig.json` that governs a file: the nearest one that includes it. */
export class Tsconfigs {
  readonly #above = new Map<string, Tsconfig[]>();

  emitOptionsFor(path: string): Record<string, unknown> {
    return this.#including(path)?.emitOptions ?? {};
  }

  /** What `paths` and `baseUrl` make of a specifier. As under tsx, they also serve files that are not included. */
  mapPath(specifier: string, importer: string): string[] {
    const candidates = [this.#including(importer), ...this.#configsAbove(dirname(importer))];
    return candidates.flatMap((config) => config?.mapPath(specifier) ?? []);
  }

  #including(path: string): Tsconfig | undefined {
    return this.#configsAbove(dirname(path)).find((config) => config.includes(path));
  }

  #configsAbove(folder: string): Tsconfig[] {
    let configs = this.#above.get(folder);
    if (!configs) {
      const outer = dirname(folder) === folder ? [] : this.#configsAbove(dirname(folder));
      configs = [...readTsconfigs(join(folder, 'tsconfig.json')), ...outer];
      this.#above.set(folder, configs);
    }
    return configs;
  }
}
