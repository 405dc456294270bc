// Has the project's own Vite find, load and transform modules.
import { dirname, isAbsolute, resolve } from 'node:path';
import { isAsset } from '../../../loader/modules/assets.ts';
import { toPosix } from '../../../system/paths.ts';
import type { Subject } from '../../../system/pipeline.ts';
import { isFile } from '../../../system/real-fs.ts';
import { readText } from '../../../system/text.ts';
import type { Compiled, CreateTransformer, ServiceHost, Transformer } from '../../../transforms/service/transformer.ts';
import { HookWatcher } from './hooks.ts';
import { type Started, startVite } from './server.ts';
import { CLIENT, isProcessed, isStyle, unprocessed } from './styles.ts';
import type { Environment, ViteOptions } from './vite.ts';

class ViteTransformer implements Transformer {
  /** The last text of each file that the plug-ins have seen, with and without a DOM. */
  readonly #seen = new Map<string, string>();

  constructor(
    private readonly started: Started,
    private readonly options: ViteOptions,
    private readonly hooks: HookWatcher,
    private readonly host: ServiceHost,
  ) {}

  async describe(): Promise<unknown> {
    return this.started.changes;
  }

  transform({ path, source, hasDom }: Subject): Promise<Compiled | undefined> {
    this.#seen.set(path, `${hasDom} ${source}`);
    return this.#compile(toPosix(path), hasDom, () => source);
  }

  async resolve(specifier: string, importer: Subject): ReturnType<NonNullable<Transformer['resolve']>> {
    const { hasDom, source } = importer;
    if (specifier === CLIENT.id) return { query: CLIENT.id, load: async () => CLIENT };
    const isVirtual = !isFile(importer.path);
    // The importer may have come from the cache, and a plug-in may need what it would remember of it.
    if (!isVirtual && this.#seen.get(importer.path) !== `${hasDom} ${source}`) await this.transform(importer);
    // The text of a virtual module starts with its id.
    const from = isVirtual ? source.slice(0, source.indexOf('\n')) : toPosix(importer.path);
    this.host.enter('Vite');
    this.hooks.resolved.clear();
    const found = await this.#environment(hasDom).pluginContainer.resolveId(specifier, from, { ssr: !hasDom });
    if (!found || found.external) return undefined;

    const { id } = found;
    const isPlugins = this.hooks.resolved.has(id);
    const file = id.replace(/\?.*/s, '');
    if (!isAbsolute(file) || !isFile(file))
      return isPlugins ? { query: id, load: () => this.#compile(id, hasDom) } : undefined;
    const [path, query] = [resolve(file), id.slice(file.length)];
    if (query) return { path, query, load: () => this.#compile(id, hasDom, () => this.#read(path)) };
    const isInstalled = file.includes('/node_modules/');
    // A new file beside it may take its place.
    if (isPlugins && !isInstalled && !/\.\w+$/.test(specifier))
      for (const folder of /\/index\.\w+$/.test(file) ? [dirname(path), dirname(dirname(path))] : [dirname(path)])
        this.host.dependOnFolder(folder);
    return { path, query, isFallback: !isPlugins && !isInstalled };
  }

  #environment(hasDom: boolean): Environment {
    const { server } = this.started;
    return server.environments?.[hasDom ? 'client' : 'ssr'] ?? server;
  }

  #read(path: string): string {
    this.host.dependOnFile(path);
    return readText(path);
  }

  /** `read` gives the text of the file, if the id has one. */
  async #compile(id: string, hasDom: boolean, read?: () => string): Promise<Compiled | undefined> {
    const { config } = this.started.server;
    const [file, query] = [id.replace(/\?.*/s, ''), /\?.*/s.exec(id)?.[0] ?? ''];
    if (isStyle(id) && !isProcessed(id, config))
      return read && isStyle(file) ? undefined : { code: unprocessed(id, config, this.options) };

    const { pluginContainer, moduleGraph } = this.#environment(hasDom);
    const ssr = !hasDom;
    this.host.enter('Vite');
    await moduleGraph.ensureEntryFromUrl(id);
    this.hooks.hasChanged = false;
    const given = (await pluginContainer.load(id, { ssr })) ?? read?.();
    if (given === undefined) throw new Error('A plug-in has resolved it, but none loads it.');
    const { code, map: inMap, moduleType } = typeof given === 'string' ? { code: given } : given;
    const result = await pluginContainer.transform(code, id, { ssr, inMap, moduleType });
    // There are no hot updates.
    if (isStyle(id)) return { code: result.code.replaceAll(/^import\.meta\.hot\./gm, 'import.meta.hot?.') };

    const isLoaders = /^(\?raw|\?url)?$/.test(query) && (isAsset(file, query) || file.endsWith('.json'));
    const isVites = !read || (!isLoaders && (this.options.hasPlugins || query !== ''));
    return isVites || this.hooks.hasChanged ? result : undefined;
  }
}

export const createTransformer: CreateTransformer = async (pipeline, host) => {
  const options = pipeline.options as ViteOptions;
  const hooks = new HookWatcher(host);
  return new ViteTransformer(await startVite(options, host, hooks), options, hooks, host);
};
