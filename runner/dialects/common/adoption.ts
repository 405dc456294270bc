import { basename, dirname, isAbsolute, relative, resolve } from 'node:path';
import { inspect } from 'node:util';
import type { Config } from '../../../src/config.ts';
import type { CoverageSettings } from '../../settings/coverage.ts';
import type { Adopted, RunnerCommand } from '../../system/adopted.ts';
import { displayPath, toPosix } from '../../system/paths.ts';
import { UsageError } from '../../system/usage-error.ts';
import type { Runner, RunnerConfig } from './detection.ts';
import type { ParsedArgs } from './flags.ts';
import { refusalOf, type SupportTable, valueAt } from './table.ts';
import type { Values } from './values.ts';

/** What holds for one start of the runner, and so for all of its projects. */
export interface AdoptionContext {
  readonly table: SupportTable;
  /** The folder that the runner would start in. */
  readonly cwd: string;
  /** The test script's command, if there is one. Its variables are in `process.env` already. */
  readonly command: RunnerCommand | undefined;
  /** Its arguments, read by the table. */
  readonly args: ParsedArgs;
  /** The paths given to tmock, absolute. They win over those of the script. */
  readonly paths: readonly string[];
  /** The values of tmock's `--project`. */
  readonly projects: readonly string[];
  /** The known major version to behave as. */
  readonly major: number | undefined;
  /** The project's own version, as exact as is known. */
  readonly version: string | undefined;
  readonly cacheDir: string | undefined;
  readonly transformTimeout?: number;
}

/** A setting that stops the run, unless `allowUnsupported` has its name. */
export interface Refusal {
  readonly name: string;
  readonly text: string;
  readonly project?: string;
}

/** What is being made of another runner's configuration, or of one of its projects. */
export class Adoption {
  readonly runner: Runner;
  readonly isInUse: boolean;
  /** The configuration. A dialect changes it if a flag leads to another. */
  path: string;
  /** The name by which `--project` selects it. */
  name: string | undefined;
  /** More names by which `--project` selects it: those of the projects that it is nested in. */
  outerNames: readonly string[] = [];
  /** Its limit on workers holds for the run, though it is a project. */
  isSerial = false;
  /** How many projects the runner's own flag can leave out by name. */
  mostLeftOut = Number.POSITIVE_INFINITY;
  /** The projects that the script selects, in the form of `--project`. That flag wins over them. */
  projectPatterns: readonly string[] = [];
  readonly config: Config = {};
  adopted: Adopted | undefined;
  /** Set by `useCoverage`. It says more than tmock's own key can. */
  coverage: CoverageSettings | undefined;
  readonly projects: Adoption[] = [];
  readonly warnings: string[] = [];
  readonly refusals: Refusal[] = [];
  /** The packages that tmock loads to behave like the runner, which `tmock init` tells the user to keep. */
  readonly packages = new Set<string>();

  constructor(
    { runner, path, isInUse = true }: RunnerConfig,
    /** The folder that tmock's globs start from. */
    readonly globBase: string,
    readonly context: AdoptionContext,
    readonly isProject = false,
  ) {
    this.runner = runner;
    this.path = path;
    this.isInUse = isInUse;
  }

  get folder(): string {
    return dirname(this.path);
  }

  get shownPath(): string {
    return displayPath(this.context.cwd, this.path);
  }

  /** Adds a project whose configuration is in the file at `path`. With any, this adoption has no files of its own. */
  addProject(path: string, name?: string): Adoption {
    const project = new Adoption({ runner: this.runner, path }, dirname(path), this.context, true);
    project.name = name;
    this.projects.push(project);
    return project;
  }

  /** Stops the run with exit code 2, unless `allowUnsupported` has `name` or this is a project that is not selected. */
  refuse(name: string, reason: string, subject = `"${name}" in ${this.shownPath}`): void {
    const project = this.isProject ? this.name : undefined;
    const where = project === undefined ? '' : `, for the project "${project}",`;
    this.refusals.push({ name, project, text: `${subject}${where} is not supported: ${reason}.` });
  }

  /** Refuses the keys of `values` that the table says to. Set `name` first. */
  checkKeys(values: Values): void {
    for (const [key, support] of Object.entries(this.context.table.keys)) {
      const reason = refusalOf(support, valueAt(values, key));
      if (reason) this.refuse(key, reason);
    }
  }

  /** Refuses the script's flags that the table says to, or does not have. The pipeline calls this. */
  checkFlags(): void {
    const { args, command } = this.context;
    for (const { name, entry, words } of args.given) {
      const listed = Object.hasOwn(this.context.table.flags, name) ? name : (name.split('.')[0] as string);
      const reason = entry ? refusalOf(entry.support, valueAt(args.flags, listed)) : 'tmock does not know this flag';
      if (reason) this.refuse(listed, reason, `${words[0]} in the "${command?.script}" script`);
    }
  }

  warn(setting: string, consequence = 'is not supported, and is ignored'): void {
    this.warnings.push(`${setting} in ${basename(this.path)} ${consequence}.`);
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
