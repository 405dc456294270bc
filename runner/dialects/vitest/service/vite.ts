// As much of Vite's interface as tmock uses. It is the same from version 5 to 8, but for the environments.
import type { Values } from '../../common/values.ts';

export type Plugin = Values & { name?: string };

export interface PluginContainer {
  resolveId(id: string, importer: string, options: object): Promise<{ id: string; external?: unknown } | null>;
  load(id: string, options: object): Promise<string | { code: string; map?: unknown; moduleType?: string } | null>;
  transform(code: string, id: string, options: object): Promise<{ code: string; map?: unknown }>;
}

/** Before Vite 6, the server is its own only environment. */
export interface Environment {
  readonly pluginContainer: PluginContainer;
  readonly moduleGraph: { ensureEntryFromUrl(url: string, ssr?: boolean): Promise<unknown> };
  readonly config: Values & { readonly plugins: readonly Plugin[] };
  readonly plugins?: readonly Plugin[];
}

export interface Server extends Environment {
  readonly environments?: Readonly<Record<string, Environment>>;
}

export interface Vite {
  readonly version: string;
  readonly defaultServerConditions?: readonly string[];
  createServer(config: object): Promise<Server>;
  mergeConfig(base: Values, overrides: Values): Values;
  loadConfigFromFile(
    context: object,
    path: string,
    root: string,
    logLevel: string,
  ): Promise<{ config: Values; dependencies: string[] }>;
}

/** Where a configuration is written. */
export interface ConfigPlace {
  /** Undefined for a project that has no file. */
  readonly file: string | undefined;
  /** For one that is an entry of the file's list of projects. */
  readonly index?: number;
  /** The configuration that such an entry extends. */
  readonly base?: ConfigPlace;
}

export interface ViteOptions {
  /** The folder of Vite's package. */
  readonly vite: string;
  readonly place: ConfigPlace;
  readonly root: string;
  readonly mode: string;
  /** The major version of Vitest. */
  readonly major: number;
  /** False if Vite is only there for what the loader cannot do itself. */
  readonly hasPlugins: boolean;
}
