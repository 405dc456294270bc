// Calls the entries of Jest's `transform` as Jest does.
import { createRequire } from 'node:module';
import { extname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { codeOf } from '../../../loader/errors.ts';
import { Packages } from '../../../loader/resolve/packages.ts';
import { importNatively } from '../../../system/install.ts';
import { toPosix } from '../../../system/paths.ts';
import type { Compiled, CreateTransformer } from '../../../transforms/service/transformer.ts';

/** One entry of `transform`. */
export interface TransformEntry {
  readonly pattern: string;
  /** As the configuration has it. */
  readonly name: string;
  /** Undefined for one that is passed over. */
  readonly path: string | undefined;
  readonly options: object;
}

export interface TransformerOptions {
  readonly entries: readonly TransformEntry[];
  /** What a transformer gets as the project's configuration. */
  readonly config: Readonly<Record<string, unknown>>;
  /** Set if Jest would run ES modules as such: the extensions that count as them besides Node's. */
  readonly esmExtensions: readonly string[] | undefined;
  /** Before Jest 27, a transformer got the configuration as an argument of its own. */
  readonly passesConfigApart: boolean;
}

type Step<Result> = (source: string, path: string, ...options: unknown[]) => Result | Promise<Result>;

interface JestTransformer {
  readonly canInstrument?: boolean;
  createTransformer?(options: object): JestTransformer | Promise<JestTransformer>;
  getCacheKey?: Step<string>;
  getCacheKeyAsync?: Step<string>;
  process?: Step<Compiled | string>;
  processAsync?: Step<Compiled | string>;
}

async function moduleAt(path: string): Promise<JestTransformer> {
  try {
    const exports = createRequire(path)(path);
    return (exports.__esModule || exports[Symbol.toStringTag] === 'Module' ? exports.default : undefined) ?? exports;
  } catch (error) {
    if (!/^ERR_REQUIRE_(ESM|ASYNC_MODULE)$/.test(codeOf(error) ?? '')) throw error;
    return (await importNatively(pathToFileURL(path).href)).default as JestTransformer;
  }
}

async function load(path: string, options: object): Promise<JestTransformer> {
  const exported = await moduleAt(path);
  const transformer = (await exported?.createTransformer?.(options)) ?? exported;
  if (transformer?.process || transformer?.processAsync) return transformer;
  throw new TypeError('It must export "process", "processAsync" or "createTransformer".');
}

export const createTransformer: CreateTransformer = async (pipeline, host) => {
  const { entries, config: given, esmExtensions, passesConfigApart } = pipeline.options as TransformerOptions;
  const transform = entries.flatMap(({ pattern, path, options }) => (path ? [[pattern, path, options]] : []));
  const config = { cacheDirectory: join(pipeline.folder, 'node_modules/.cache/jest'), ...given, transform };
  const shared = { config, configString: JSON.stringify(config), rootDir: given.rootDir, instrument: false };
  const loaded = new Map<TransformEntry, Promise<JestTransformer>>();
  const packages = new Packages();
  const isModule = (path: string): boolean =>
    esmExtensions !== undefined &&
    (esmExtensions.includes(extname(path)) || (/\.m?js$/.test(path) && packages.formatOf(path) === 'module'));

  return {
    async transform({ path, source }) {
      const entry = entries.find(({ pattern }) => new RegExp(pattern).test(toPosix(path)));
      if (!entry?.path) return undefined;
      host.enter(`The transformer "${entry.name}"`);
      if (!loaded.has(entry)) loaded.set(entry, load(entry.path, entry.options));
      const transformer = (await loaded.get(entry)) as JestTransformer;
      const isEsm = isModule(path);
      const options = {
        ...{ ...shared, transformerConfig: entry.options, cacheFS: new Map([[path, source]]) },
        ...{ supportsStaticESM: isEsm, supportsExportNamespaceFrom: isEsm, supportsTopLevelAwait: isEsm },
        supportsDynamicImport: isEsm,
      };
      const isAsync = transformer.processAsync && (isEsm || !transformer.process);
      // The key itself is of no use to a run that does not load the transformer. What goes into it is seen, and kept.
      await ((isAsync && transformer.getCacheKeyAsync) || transformer.getCacheKey)?.call(
        transformer,
        source,
        path,
        ...(passesConfigApart ? [shared.configString, options] : [options]),
      );
      const result = await (isAsync ? transformer.processAsync : transformer.process)?.call(
        transformer,
        source,
        path,
        ...(passesConfigApart ? [config, options] : [options]),
      );
      // Before Jest 28 the code alone would do.
      const kind = { isCommonJs: !isEsm, coversSource: transformer.canInstrument };
      if (typeof result === 'string') return { code: result, ...kind };
      if (typeof result?.code === 'string') return { code: result.code, map: result.map, ...kind };
      throw new TypeError('It must return an object whose "code" is a string.');
    },
  };
};
