// Starts the project's own Vite with its configuration, much as Vitest would, but with no port and no watcher.
import { Server as NetServer } from 'node:net';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { importNatively } from '../../../system/install.ts';
import { isFile } from '../../../system/real-fs.ts';
import { readText } from '../../../system/text.ts';
import type { ServiceHost } from '../../../transforms/service/transformer.ts';
import { valueAt } from '../../common/table.ts';
import { listOf, mergeValues, type Values } from '../../common/values.ts';
import { changesOf, dataOf } from './changes.ts';
import { flattenPlugins, type HookWatcher } from './hooks.ts';
import { classNamer } from './styles.ts';
import type { ConfigPlace, Plugin, Server, Vite, ViteOptions } from './vite.ts';

/** These make code fit for a browser, or do what the loader does as the code runs. */
const LEFT_OUT =
  /^vite:(import-analysis|css-analysis|define|client-inject|dynamic-import-vars|(asset|worker)-import-meta-url)$/;
const NO_OPTIMIZER = { noDiscovery: true, include: [], entries: [] };

export interface Started {
  readonly server: Server;
  /** What the hooks have made of the configuration. */
  readonly changes: Values;
}

async function readConfig(
  { file, index, base }: ConfigPlace,
  vite: Vite,
  context: object,
  host: ServiceHost,
): Promise<Values> {
  if (file === undefined) return {};
  const { config, dependencies } = await vite.loadConfigFromFile(context, file, process.cwd(), 'silent');
  for (const path of [file, ...dependencies]) host.dependOnFile(resolve(path));
  if (index === undefined) return config;
  const listed = listOf<unknown>(valueAt(config, 'test.projects') ?? valueAt(config, 'test.workspace'))[index];
  const { extends: _, ...own } = (await (typeof listed === 'function' ? listed(context) : listed)) as Values;
  return base ? vite.mergeConfig(await readConfig(base, vite, context, host), own) : own;
}

/** What Vitest sets before most plug-ins see the configuration. Some count on finding it. */
function defaults(vite: Vite, options: ViteOptions): Plugin {
  const resolution = (): Values => ({
    mainFields: [],
    conditions: (vite.defaultServerConditions ?? []).filter((name) => name !== 'module'),
  });
  return {
    name: 'vitest',
    enforce: 'pre',
    config: (config: Values) => ({
      base: '/',
      resolve: { ...resolution(), alias: valueAt(config, 'test.alias') },
      server: { hmr: false, preTransformRequests: false },
      ...(vite.defaultServerConditions && { environments: { ssr: { resolve: resolution() } } }),
      ...(config.esbuild !== false &&
        !('rolldownVersion' in vite) && { esbuild: { target: valueAt(config, 'esbuild.target') ?? 'node18' } }),
      ...(config.oxc !== false &&
        'rolldownVersion' in vite && { oxc: { target: valueAt(config, 'oxc.target') ?? 'node18' } }),
      css: { modules: { generateScopedName: classNamer(config, options) } },
    }),
  };
}

/** Has the last word on the configuration, and tells `onConfig` what the others have made of it. */
function lastWord(onConfig: (config: Values) => void): Plugin {
  const last = (handler: (...args: never[]) => void): object => ({ order: 'post', handler });
  return {
    name: 'tmock',
    enforce: 'post',
    config: last((config: Values) => {
      onConfig(config);
      const closed = { middlewareMode: true, hmr: false, ws: false, watch: null, open: false, warmup: undefined };
      config.server = { ...(config.server as Values), ...closed };
      config.optimizeDeps = { ...(config.optimizeDeps as Values), ...NO_OPTIMIZER };
      config.ssr = { ...(config.ssr as Values), optimizeDeps: NO_OPTIMIZER };
    }),
    configEnvironment: last((_: string, config: Values) => {
      config.optimizeDeps = { ...(config.optimizeDeps as Values), ...NO_OPTIMIZER };
    }),
  };
}

/** Vite before 5.3 opens a socket for hot updates whatever it is told. */
async function withoutListening<Result>(work: () => Promise<Result>): Promise<Result> {
  const { listen } = NetServer.prototype;
  NetServer.prototype.listen = function (this: NetServer) {
    return this;
  };
  try {
    return await work();
  } finally {
    NetServer.prototype.listen = listen;
  }
}

/** Vite takes some variables by their prefix, and others because a `.env` file names them. */
function declareVariables({ config }: Server, host: ServiceHost): void {
  const files = ['', '.local', `.${config.mode}`, `.${config.mode}.local`].map((end) =>
    join(String(config.envDir), `.env${end}`),
  );
  const named = files.filter(isFile).flatMap((path) => readText(path).match(/(?<=\$\{?)\w+/g) ?? []);
  for (const prefix of ['NODE_ENV', ...listOf(config.envPrefix ?? 'VITE_'), ...named]) host.dependOnVariables(prefix);
}

/** Since Vite 6, plug-ins also say how to find modules in a hook for each environment. */
function resolutionsOf({ environments }: Server): Values | undefined {
  const of = (name: string): Values => {
    const { conditions, mainFields, noExternal } = (environments?.[name]?.config.resolve ?? {}) as Values;
    return { resolve: { conditions, mainFields, noExternal } };
  };
  return environments && { client: of('client'), ssr: of('ssr') };
}

export async function startVite(options: ViteOptions, host: ServiceHost, hooks: HookWatcher): Promise<Started> {
  const { root, mode, place, hasPlugins } = options;
  host.enter('Vite');
  host.trust(options.vite);
  const vite = (await importNatively(pathToFileURL(join(options.vite, 'dist/node/index.js')).href)) as unknown as Vite;
  const own = await readConfig(place, vite, { mode, command: 'serve', isSsrBuild: false, isPreview: false }, host);
  const plugins = hasPlugins ? await flattenPlugins(own.plugins) : [];
  for (const plugin of plugins) hooks.watch(plugin);

  const before = dataOf(own);
  const variables = { ...process.env };
  let after = before;
  const onConfig = (config: Values): void => {
    after = dataOf(config);
  };
  const create = (): Promise<Server> =>
    vite.createServer({
      ...own,
      ...{ root, mode, configFile: false, logLevel: own.logLevel ?? 'warn', clearScreen: false },
      plugins: [...plugins, defaults(vite, options), lastWord(onConfig)],
    });
  const server = await (/^5\.[0-2]\./.test(vite.version) ? withoutListening(create) : create());
  declareVariables(server, host);
  // Vitest's workers inherit what a plug-in sets.
  const set = Object.entries(process.env).filter(([name, value]) => value !== variables[name]);
  if (set.length > 0) after = mergeValues({ test: { env: Object.fromEntries(set) } }, after);

  for (const { config, plugins = config.plugins } of [server, ...Object.values(server.environments ?? {})])
    for (const plugin of plugins)
      if (LEFT_OUT.test(plugin.name ?? '')) plugin.transform = () => null;
      else if (plugin.name === 'vite:import-glob') hooks.watch(plugin);
  return {
    server,
    changes: changesOf(before, { ...after, ...dataOf({ ...after, environments: resolutionsOf(server) }) }),
  };
}
