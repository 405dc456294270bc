import { basename, dirname, isAbsolute, relative, resolve } from 'node:path';
import { inspect } from 'node:util';
import type { Config } from '../../../src/config.ts';
import { REPORTERS } from '../../settings/coverage.ts';
import type { Adopted } from '../../system/adopted.ts';
import { toPosix } from '../../system/paths.ts';
import { UsageError } from '../../system/usage-error.ts';
import type { Runner, RunnerConfig } from './detection.ts';
import { listOf, type Values } from './values.ts';

function isUnset(value: unknown): boolean {
  return !value || (typeof value === 'object' && Object.keys(value).length === 0);
}

/** What is being made of another runner's configuration. */
export class Adoption {
  readonly runner: Runner;
  readonly path: string;
  readonly isInUse: boolean;
  readonly config: Config = {};
  readonly projects: Adoption[] = [];
  readonly folder: string;
  adopted: Adopted | undefined;

  constructor(
    { runner, path, isInUse = true }: RunnerConfig,
    /** The folder that tmock's globs start from. */
    readonly globBase: string,
    readonly cacheDir: string | undefined,
    readonly warnings: string[] = [],
  ) {
    this.runner = runner;
    this.path = path;
    this.isInUse = isInUse;
    this.folder = dirname(path);
  }

  /** Adds a project whose configuration is in the file at `path`. With any, this adoption has no files of its own. */
  addProject(path: string): Adoption {
    const project = new Adoption({ runner: this.runner, path }, dirname(path), this.cacheDir, this.warnings);
    this.projects.push(project);
    return project;
  }

  warn(setting: string, consequence = 'is not supported, and is ignored'): void {
    this.warnings.push(`${setting} in ${basename(this.path)} ${consequence}.`);
  }

  /** Warns of each key that has been neither used nor judged to have no bearing on verdicts. */
  warnOfRest(rest: Values, harmless: RegExp, prefix = ''): void {
    for (const [key, value] of Object.entries(rest))
      if (!harmless.test(key) && !isUnset(value)) this.warn(`"${prefix}${key}"`);
  }

  useEnvironment(key: string, given: unknown, options: unknown): void {
    if (options) this.config.environmentOptions = JSON.parse(JSON.stringify(options));
    if (given === undefined) return;
    const name = /happy-?dom/.test(String(given)) ? 'happy-dom' : /jsdom/.test(String(given)) ? 'jsdom' : 'node';
    this.config.environment = name;
    const usual = [name, `jest-environment-${name}`, `@${name}/jest-environment`];
    if (!usual.includes(String(given))) this.warn(`"${key}: ${given}"`, `is not supported; ${name} is used instead`);
  }

  /** A glob that starts from `base`, as tmock wants it. */
  glob(pattern: string, base: string): string {
    if (pattern.startsWith('!')) return `!${this.glob(pattern.slice(1), base)}`;
    if (base === this.globBase && !isAbsolute(pattern)) return pattern.replace(/^\.\//, '');
    return toPosix(relative(this.globBase, resolve(base, pattern)));
  }

  /** The settings wait for `--coverage`: V8 counts differently, so another tool's thresholds must not fail a run. */
  useCoverage(key: string, isEnabled: unknown, settings: Values): void {
    if (isEnabled && settings.thresholds) this.warn(`"${key}"`, 'is checked only with --coverage');
    const reporter =
      settings.reporter && [settings.reporter].flat().filter((one) => REPORTERS.includes(listOf(one)[0] ?? ''));
    this.config.coverage = { ...settings, reporter } as Config['coverage'];
  }

  regExp(key: string, source: unknown): string {
    try {
      return new RegExp(source as string).source;
    } catch {
      throw new UsageError(
        `"${key}" in ${basename(this.path)} holds ${inspect(source)}, which is no regular expression.`,
      );
    }
  }

  /** Those of `values` that can be sent to a worker. */
  plainData(key: string, values: Values): Values {
    const plain: Values = {};
    for (const [name, value] of Object.entries(values))
      try {
        plain[name] = structuredClone(value);
      } catch {
        this.warn(`"${key}.${name}"`, 'is not plain data, and is ignored');
      }
    return plain;
  }
}
