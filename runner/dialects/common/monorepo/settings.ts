// How the settings of a monorepo's packages make those of one run.
import { dirname } from 'node:path';
import { DEFAULT_INCLUDE } from '../../../plan/discover.ts';
import type { AdoptedSettings, AdoptionRequest, OwnConfig } from '../../../settings/adopter.ts';
import type { CoverageSettings } from '../../../settings/coverage.ts';
import type { OptionKey } from '../../../settings/options.ts';
import type { OptionValues } from '../../../settings/settings.ts';
import type { Adopted, AdoptedPackage, AdoptedProject } from '../../../system/adopted.ts';
import { displayPath } from '../../../system/paths.ts';
import { keysWhere } from '../values.ts';
import type { Member } from './members.ts';

type Layer = Partial<OptionValues>;

export interface ReadPackage extends AdoptedPackage {
  readonly settings: Layer & { coverage: CoverageSettings; configDir: string; configFile?: string; adopted?: Adopted };
}

/** In the configuration at the root, these say nothing of other packages. */
const OF_ONE_PACKAGE: readonly OptionKey[] = ['include', 'exclude', 'extends', 'testScript', 'dialect'];
/** A run has one of each, so in a package they count for nothing. */
const OF_THE_RUN: readonly OptionKey[] = [
  ...(['project', 'failed', 'changed', 'related', 'shard', 'shardBy', 'timings', 'repeat', 'iteration'] as const),
  ...(['reporter', 'output', 'silent', 'color', 'cache', 'inspectBrk', 'inspectPort'] as const),
];

function without<Some extends object>(values: Some, keys: readonly string[]): Partial<Some> {
  return keysWhere(values, (key) => !keys.includes(key));
}

/** What a package takes from the configuration at the root. */
export function inheritedFrom(root: OwnConfig, own: OwnConfig): Layer {
  return without(root.configured ?? {}, [...OF_ONE_PACKAGE, ...Object.keys(own.configured ?? {})]);
}

/** Flags come first, then the package's configuration, then that at the root, and last the other runner's. */
export function adoptedPackage(
  { name, home }: Member,
  adoption: AdoptedSettings | undefined,
  own: OwnConfig,
  whole: AdoptionRequest,
): Omit<ReadPackage, 'variables'> {
  const { layer = {}, adopted } = adoption ?? {};
  const above = { ...inheritedFrom(whole, own), ...whole.given };
  const merged = { include: DEFAULT_INCLUDE, exclude: [], dialect: undefined, ...layer, ...own.configured };
  // The root's globs and thresholds are about the one report of the run.
  const shared = without(whole.configured?.coverage ?? {}, ['include', 'exclude', 'thresholds']);
  const inner = adopted?.projects?.map((project) => ({
    name: `${name}/${project.name}`,
    settings: without(project.settings, Object.keys(above)) as AdoptedProject['settings'],
  }));
  return {
    name,
    folder: home.folder,
    projects: inner?.map((project) => project.name) ?? [name],
    settings: {
      ...without(merged, [...OF_THE_RUN, ...Object.keys(above)]),
      coverage: { ...layer.coverage, ...shared, ...own.configured?.coverage, ...whole.given.coverage },
      configFile: own.configFile ?? adoption?.path,
      configDir: adoption?.folder ?? (own.configFile ? dirname(own.configFile) : home.folder),
      adopted: inner ? { ...adopted, projects: inner } : adopted,
    },
  };
}

/** Those of a package, each with all that holds for its files. */
export function projectsOf({ name, settings }: ReadPackage): AdoptedProject[] {
  const inner = settings.adopted?.projects;
  return inner?.map((one) => ({ ...one, settings: { ...settings, ...one.settings } })) ?? [{ name, settings }];
}

/** One report has the files of all packages that measure, and holds each to its own thresholds. */
function coverageOf(packages: readonly ReadPackage[], base: string): CoverageSettings {
  const measuring = packages.map(({ settings }) => settings).filter(({ coverage }) => coverage.enabled);
  if (measuring.length === 0) return {};
  const reporters = measuring.flatMap(({ coverage }) => coverage.reporter ?? []);
  const thresholds = measuring.flatMap(({ coverage, configDir }) =>
    (coverage.thresholds ?? []).map((limits) => ({ ...limits, folder: displayPath(base, configDir) })),
  );
  const reporter = reporters.filter(([name], index) => reporters.findIndex(([other]) => other === name) === index);
  return {
    enabled: true,
    thresholds,
    reporter: reporter.length > 0 ? reporter : undefined,
    fault: measuring.map(({ coverage }) => coverage.fault).find(Boolean),
  };
}

/** What the packages ask of the run as a whole, whose paths start from `base`. */
export function layerOf(packages: readonly ReadPackage[], base: string): Layer {
  const failsOnFlaky = packages.some(({ settings }) => settings.failOnFlaky);
  const mayBeEmpty = packages.every(({ settings }) => settings.passWithNoTests);
  return {
    coverage: coverageOf(packages, base),
    ...(failsOnFlaky && { failOnFlaky: true }),
    ...(mayBeEmpty && { passWithNoTests: true }),
  };
}
