import { availableParallelism } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { DEFAULT_INCLUDE } from '../plan/discover.ts';
import { suggestion, UsageError } from '../system/usage-error.ts';
import type { Adopter, OwnConfig } from './adopter.ts';
import { type ConfigFile, findConfig, packageFolder } from './config-file.ts';
import { debuggingSettings } from './debugging.ts';
import { flagOf, OPTION_KEYS, OPTIONS, type OptionKey } from './options.ts';
import type { OptionValues, ProtocolValues, Settings } from './settings.ts';
import { type Origin, oneOf } from './value-types.ts';

/** What the command line said, not yet checked. */
export type Flags = Partial<Record<OptionKey, unknown>> & { config?: string };

type Layer = Partial<OptionValues> & ProtocolValues;

/** What GoogleTest's flags, and its and Bazel's variables, have said. tmock's own outrank them, layer by layer. */
export interface Protocol {
  readonly fromFlags: Layer;
  readonly fromEnvironment: Layer;
  readonly rerunFlags: readonly string[];
}

/** GoogleTest's range, so that a seed means the same under either spelling of the flag. */
const LARGEST_RANDOM_SEED = 99_999;

function isOn(variable: string | undefined): boolean {
  return variable !== undefined && !/^(|0|false)$/i.test(variable);
}

function colorByDefault(env: NodeJS.ProcessEnv): boolean {
  if (env.NO_COLOR) return false;
  if (env.FORCE_COLOR !== undefined) return env.FORCE_COLOR === '' || isOn(env.FORCE_COLOR);
  return process.stdout.isTTY === true && env.TERM !== 'dumb';
}

function defaults(env: NodeJS.ProcessEnv): OptionValues {
  return {
    include: DEFAULT_INCLUDE,
    exclude: [],
    setupFiles: [],
    environments: [],
    listeners: [],
    alias: {},
    conditions: [],
    sharedPackages: [],
    freshPackages: [],
    silent: false,
    filter: undefined,
    testNamePattern: undefined,
    alsoRunDisabled: false,
    passWithNoTests: false,
    forbidOnly: isOn(env.CI),
    ci: isOn(env.CI),
    alsoLoad: [],
    failed: false,
    shard: undefined,
    shardBy: undefined,
    timings: [],
    repeat: 1,
    iteration: 0,
    shuffle: false,
    seed: 1 + Math.floor(Math.random() * LARGEST_RANDOM_SEED),
    explore: false,
    order: undefined,
    retries: 0,
    failOnFlaky: false,
    failFast: false,
    timeout: 5000,
    workers: availableParallelism(),
    pool: undefined,
    execArgv: [],
    isolate: 'thread',
    globals: false,
    environment: 'node',
    environmentOptions: {},
    mockVerbose: 'warning',
    breakOnFailure: false,
    inspectBrk: false,
    inspectPort: { host: '127.0.0.1', port: 9229 },
    cache: true,
    reporter: ['pretty'],
    output: [],
    color: colorByDefault(env),
    coverage: {},
  };
}

function checkLayer(given: (key: OptionKey) => unknown, originOf: (key: OptionKey) => Origin): Layer {
  const present = OPTION_KEYS.filter((key) => given(key) !== undefined);
  return Object.fromEntries(present.map((key) => [key, OPTIONS[key].type(given(key), originOf(key))]));
}

function variableOf(key: OptionKey): string {
  return `TMOCK_${flagOf(key).slice(2).replaceAll('-', '_').toUpperCase()}`;
}

function configLayer({ path, values }: ConfigFile, { dialectNames }: Adopter): Layer & { recordedMajor?: string } {
  const where = basename(path) === 'package.json' ? 'the "tmock" key of package.json' : basename(path);
  if (typeof values !== 'object' || values === null || Array.isArray(values))
    throw new UsageError(`The configuration in ${where} must be an object.`);
  for (const key of Object.keys(values))
    if (!OPTION_KEYS.includes(key as OptionKey))
      throw new UsageError(`Unknown key "${key}" in ${where}.${suggestion(key, OPTION_KEYS)}`);
  const originOf = (key: OptionKey): Origin => ({ name: `"${key}" in ${where}`, folder: dirname(path), isText: false });
  const layer = checkLayer((key) => (values as Flags)[key], originOf);
  if (layer.dialect === undefined) return layer;
  const [name, recordedMajor] = layer.dialect.split(/@(\d+)$/);
  return { ...layer, dialect: oneOf(...dialectNames)(name, originOf('dialect')) as Layer['dialect'], recordedMajor };
}

function rerunFlags(layer: Layer, config: string | undefined): string[] {
  const words = OPTION_KEYS.filter((key) => OPTIONS[key].rerun && layer[key] !== undefined).flatMap((key) => {
    if (typeof layer[key] !== 'boolean') return [layer[key]].flat().flatMap((value) => [flagOf(key), String(value)]);
    return layer[key] ? flagOf(key) : flagOf(key).replace('--', '--no-');
  });
  // A replay says `--shuffle` itself, but must also overrule a configuration that does.
  if (layer.shuffle === false) words.push('--no-shuffle');
  return config === undefined ? words : ['--config', config, ...words];
}

/** Flags come first, then the environment, then the configuration. */
export async function resolveSettings(
  { flags, paths }: { flags: Flags; paths: readonly string[] },
  env: NodeJS.ProcessEnv,
  root: string,
  adopter: Adopter,
  protocol?: Protocol,
): Promise<Settings> {
  const fromEnvironment = checkLayer(
    (key) => (OPTIONS[key].flag && env[variableOf(key)]) || undefined,
    (key) => ({ name: variableOf(key), folder: root, isText: true }),
  );
  const fromFlags = checkLayer(
    (key) => flags[key],
    (key) => ({ name: flagOf(key), folder: root, isText: true }),
  );
  const all = { ...protocol?.fromEnvironment, ...fromEnvironment, ...protocol?.fromFlags, ...fromFlags };
  // The flag adds to what the configuration leaves out, and its globs start from another folder.
  const { exclude: alsoExclude = [], ...given } = all;

  const stateDir = join(given.tempDir ?? join(packageFolder(root), 'node_modules'), '.cache', 'tmock');
  const configCache = given.cache === false ? undefined : stateDir;
  const ownConfigIn = async (folder: string, named?: string): Promise<OwnConfig> => {
    const config = await findConfig(folder, named, configCache, adopter);
    const { recordedMajor, ...layer } = config ? configLayer(config, adopter) : {};
    return { configFile: config?.path, configured: config && layer, recordedMajor };
  };
  const own = await ownConfigIn(root, flags.config);
  const adoption = await adopter.adopt({
    ...own,
    ownConfigIn,
    root,
    paths: paths.map((path) => resolve(root, path)),
    given,
    cacheDir: configCache,
  });
  const configured = { ...adoption?.layer, ...own.configured };
  const configFile = own.configFile ?? adoption?.path;
  if (!adoption && given.project)
    throw new UsageError('--project needs a configuration of another runner with projects.');
  const values = { ...defaults(env), ...configured, ...given };
  return {
    ...values,
    ...debuggingSettings(values, env),
    output: values.gtestOutput ? [...values.output, values.gtestOutput] : values.output,
    coverage: { ...adoption?.layer.coverage, ...configured.coverage, ...given.coverage },
    root,
    configFile,
    configDir: adoption?.folder ?? (configFile ? dirname(configFile) : root),
    alsoExclude,
    adopted: adoption?.adopted,
    stateDir,
    cacheDir: values.cache ? stateDir : undefined,
    rerunFlags: [...rerunFlags(given, flags.config), ...(protocol?.rerunFlags ?? [])],
  };
}
