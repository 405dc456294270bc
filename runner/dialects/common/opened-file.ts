// For a runner that makes the surroundings of each test file itself.
import type { AdoptedRunner } from '../../../src/adopted-runner.ts';
import type { CompatConfig } from '../../../src/compat-config.ts';
import type { Namespace } from '../../loader/interop.ts';
import type { Finder } from '../../loader/resolve/resolver.ts';
import type { Adopted } from '../../system/adopted.ts';

/** A window that the file's globals do not show yet. */
export interface PendingWindow {
  readonly window: Namespace;
  /** Lists all of the window's properties, which on Node 20 the window itself may not. */
  readonly listed: object;
  /** The library's own object for it, such as a `JSDOM`. */
  readonly owner: unknown;
  /** Makes `globalThis` the window. */
  enter(): void;
}

/** A test file of which nothing has been loaded. */
export interface FileOpening {
  readonly path: string;
  readonly source: string;
  /** It imports or requires tmock, so its own runner could not run it. */
  readonly usesTmock: boolean;
  readonly settings: CompatConfig & {
    readonly adopted?: Adopted;
    readonly allowUnsupported?: readonly string[];
    readonly conditions: readonly string[];
    readonly environment: string;
    readonly environmentOptions: Readonly<Record<string, unknown>>;
  };
  /** Has Node load a package, once a worker. */
  requireShared(path: string): unknown;
  /** Evaluates a module apart from those of the file. It and its imports get `standIns` for the specifiers there. */
  importApart(path: string, standIns?: Readonly<Record<string, unknown>>): Promise<Namespace>;
  /** Load a module among those of the file. */
  import(specifier: string): Promise<Namespace>;
  require(specifier: string): unknown;
  openWindow(name: 'jsdom' | 'happy-dom', options: Readonly<Record<string, unknown>>): PendingWindow;
  /** Makes a global undefined for the file's modules. Node and the shared packages still find it. */
  maskGlobal(name: string): void;
  /** Has Node's own code find `own` under that name, and all other code what is there now. */
  keepGlobalForNode(name: string, own: unknown): void;
  /** Has an uncaught error fail a test only if `isReal`, and then whoever listens for it. */
  tellRealErrorsBy(isReal: () => boolean): void;
  /** Has `finder` find the file's modules. */
  useFinder(finder: Finder): void;
  /** Runs `work` after the file's last test. */
  atEnd(work: () => unknown): void;
}

export interface OpenedFile {
  readonly runner: AdoptedRunner;
  /** The file's timers end with its last test, as those of a window do that is closed. */
  readonly cancelsTimers: boolean;
  /** Runs once the runner's globals are there. */
  enter(): void;
  /** Runs the set-up files of the settings, and any others that the runner has. */
  setUp(setupFiles: readonly string[]): Promise<void>;
}
