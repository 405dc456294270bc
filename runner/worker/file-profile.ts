// The one place that decides which runner a test file was written for.
import { basename, dirname, join } from 'node:path';
import type { Profile } from '../dialects/common/profile.ts';
import { PROFILES, profileNamed } from '../dialects/profiles.ts';
import type { CompiledModule } from '../loader/compile/compiled-module.ts';
import type { Manifest, Packages } from '../loader/resolve/packages.ts';
import type { Settings } from '../settings/settings.ts';
import { readIfPresent } from '../system/rewrite-file.ts';

export interface FileProfile {
  /** Its rules for modules, its variables and its kind of worker hold for the file. Undefined for tmock's own. */
  readonly profile: Profile | undefined;
  /** Whose `expect`, mock functions and hooks the file gets if it asks for them, as far as anything shows. */
  readonly compat: Profile | undefined;
  readonly hasGlobals: boolean;
  /** The global `test` and `describe` are those that go with `expect`. */
  readonly hasCompatGlobals: boolean;
  /** What was concluded from the file's syntax, because nothing was declared. */
  readonly conclusion?: string;
}

const DECLARERS = ['test', 'it', 'describe', 'suite'];
/** The methods in an outline that only the runners with an `expect` have. */
const NEEDS_COMPAT =
  /^expect\..*\bto[A-Z]\w*$|^(test|it|describe)\b.*\.(each|for|concurrent|sequential|fail(s|ing)|runIf|extend)$/;

function byImports({ transformed: { shape } }: CompiledModule, usesKernel: boolean): Profile | undefined {
  const isBorrowed = ({ specifier, names }: (typeof shape.imports)[number]): boolean =>
    names.length > 0 && names.every((name) => profileAnswering(specifier)?.portableExports?.includes(name));
  const imported = shape.imports.filter((one) => !isBorrowed(one)).map(({ specifier }) => specifier);
  const profiles = [...imported, ...(shape.outline?.specifiers ?? [])].map(profileAnswering);
  return profiles.find((profile) => profile && !(usesKernel && profile.hasEngine));
}

export function importsOwnTest({ transformed: { shape } }: CompiledModule): boolean {
  return shape.imports.some(
    ({ specifier, names }) => specifier.startsWith('tmock') && names.some((name) => DECLARERS.includes(name)),
  );
}

/** Such a file cannot run under another runner, so it is spared what only that runner forbids. */
export function usesTmock({ transformed: { shape } }: CompiledModule): boolean {
  const specifiers = [...shape.imports.map(({ specifier }) => specifier), ...(shape.outline?.specifiers ?? [])];
  return specifiers.some((name) => /^tmock(\/|$)/.test(name));
}

function byManifest({ dependencies, devDependencies }: Manifest): Profile | undefined {
  const listed = PROFILES.filter(({ packages }) =>
    packages.some((name) => dependencies?.[name] ?? devDependencies?.[name]),
  );
  return listed.length === 1 && listed[0]?.hasExpect ? listed[0] : undefined;
}

function byMocker(methods: readonly string[]): { profile: Profile; method: string } | undefined {
  for (const profile of PROFILES) {
    const method = methods.find((path) => profile.mocker?.objects.some((name) => path.startsWith(`${name}.`)));
    if (method) return { profile, method };
  }
  return undefined;
}

export function profileAnswering(specifier: string): Profile | undefined {
  return PROFILES.find(({ specifiers }) => specifiers.includes(specifier));
}

export function profileOfSnapshots(path: string): Profile | undefined {
  const start = readIfPresent(join(dirname(path), '__snapshots__', `${basename(path)}.snap`))?.slice(0, 30);
  return PROFILES.find(({ snapshotHeader }) => snapshotHeader && start?.toLowerCase().includes(snapshotHeader));
}

/** Goes by the file's imports, then the configuration. Where both are silent, by its syntax and then its manifest. */
export function profileOf(
  file: CompiledModule,
  settings: Settings,
  packages: Packages,
  usesKernel = false,
): FileProfile {
  const { globals, dialect, adopted } = settings;
  const guessed = adopted?.isGuess ? profileNamed(adopted.runner) : undefined;
  const declared = byImports(file, usesKernel) ?? profileNamed(dialect);
  if (declared) {
    const hasGlobals = globals || declared === guessed;
    const compat = declared.hasExpect ? declared : undefined;
    return { profile: declared, compat, hasGlobals, hasCompatGlobals: declared.hasExpect };
  }

  const methods = file.transformed.shape.outline?.methods ?? [];
  const used = byMocker(methods);
  const compat = used?.profile ?? byManifest(packages.nearestManifest(dirname(file.path)));
  const assumed = guessed && !importsOwnTest(file) ? guessed : undefined;
  const profile = assumed ?? (globals ? compat : undefined);
  const hasGlobals = globals || assumed !== undefined;
  const sign = hasGlobals && !compat ? methods.find((path) => NEEDS_COMPAT.test(path)) : undefined;
  const taken =
    used && profile === used.profile ? `uses ${used.method}, so it runs as under ${profile.title}` : undefined;
  const concluded = assumed
    ? undefined
    : (taken ?? (sign && `uses ${sign}, so its globals are those of 'tmock/compat'`));
  const conclusion = concluded && `This file ${concluded}. To say so yourself, set "dialect" in the configuration.`;
  return { profile, compat, hasGlobals, hasCompatGlobals: compat !== undefined || sign !== undefined, conclusion };
}
