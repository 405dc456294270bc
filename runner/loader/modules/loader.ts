import type { Adopted } from '../../system/adopted.ts';
import type { TransformAnswer, TransformRequest } from '../../system/pipeline.ts';
import { Compiler } from '../compile/compiler.ts';
import { ProjectTransforms } from '../project-transforms.ts';
import { ProjectLayout } from '../resolve/project-layout.ts';
import { Resolver } from '../resolve/resolver.ts';
import type { MockerSyntax, ModuleRules } from '../rules.ts';
import { Barrels } from './barrels.ts';
import type { Loaded } from './records.ts';

export interface LoaderSettings {
  readonly root: string;
  /** Undefined turns the disk cache off. */
  readonly cacheDir: string | undefined;
  readonly alias: Readonly<Record<string, string>>;
  readonly conditions: readonly string[];
  readonly freshPackages: readonly string[];
  readonly sharedPackages?: readonly string[];
  /** Gives every script a source map. */
  readonly debugging?: boolean;
  readonly coverage?: { readonly enabled?: boolean; readonly followsIstanbul?: boolean };
  /** Where `__mocks__` for packages lies, if not in `root`. */
  readonly configDir?: string;
  /** For another runner's configuration, whose plug-ins may be what writes a file that `tsconfig.json` extends. */
  readonly skipsBrokenTsconfig?: boolean;
  readonly adopted?: Adopted;
}

/** What the loader needs from the thread that it serves. */
export interface LoaderHost {
  /** The specifiers that `provide` answers, such as `tmock`. */
  readonly provided: readonly string[];
  readonly mockers: readonly MockerSyntax[];
  /** Those of the configured profile, as far as they concern finding modules. */
  readonly rules?: ModuleRules;
  provide(specifier: string): Loaded;
  /** Asks the transform service. Without it, the project's plug-ins and transformers are not used. */
  ask?(request: TransformRequest): TransformAnswer;
  builtin(id: string): unknown;
  /** Has Node load a file of a shared package, or an addon. */
  loadShared(path: string): Loaded | Promise<Loaded>;
  /** Wraps compiling, which can take long through no fault of the test. */
  withTimeoutPaused<T>(work: () => T): T;
}

/** What outlives a test file: where modules are, and their compiled code. Instances live in a `Registry`. */
export class Loader {
  readonly barrels: Barrels;
  readonly compiler: Compiler;
  readonly layout: ProjectLayout;
  readonly resolver: Resolver;
  readonly transforms: ProjectTransforms | undefined;

  constructor(
    readonly settings: LoaderSettings,
    readonly host: LoaderHost,
  ) {
    this.layout = new ProjectLayout({ ...settings, sharedPackages: settings.sharedPackages ?? [] });
    const [pipeline, ask] = [settings.adopted?.pipeline, host.ask];
    const isProjects = (path: string): boolean => this.layout.originOf(path) === 'project';
    const transforms = pipeline && ask && new ProjectTransforms(pipeline, { ask, isProjects });
    this.transforms = transforms;
    this.resolver = new Resolver(this.layout, { ...settings, transforms, provided: host.provided, rules: host.rules });
    this.compiler = new Compiler({
      cacheDir: settings.cacheDir,
      mockers: host.mockers,
      transforms,
      optionsFor: (path) => this.layout.transformOptionsFor(path),
      withTimeoutPaused: host.withTimeoutPaused,
      debugging: settings.debugging,
      countsBlocks: settings.coverage?.enabled,
    });
    this.barrels = new Barrels(this.layout, this.resolver, this.compiler);
  }
}
