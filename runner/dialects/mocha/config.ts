import { resolve } from 'node:path';
import parseDuration, { type StringValue } from 'ms';
import { isFile, realpath } from '../../system/real-fs.ts';
import { UsageError } from '../../system/usage-error.ts';
import type { Adoption } from '../common/adoption.ts';
import { isCompileHook, isNodeFlag, NODE_FLAGS, splitNodeFlags, startsBareNode } from '../common/node-flags.ts';
import { escapeRegExp, listOf, type Values } from '../common/values.ts';
import { installedManifest } from '../common/version.ts';
import { adoptFiles } from './files.ts';
import { table } from './table.ts';

const DEFAULT_TIMEOUT = 2000;
const LONGEST_TIMEOUT = 2 ** 31 - 1;
/** Mocha sets no limit, but `Infinity` is no plain data. */
const ALL_FRAMES = 10_000;
const BEFORE_8_2 = /^([0-7]|8\.[01])\b/;
const MODULE_EXTENSIONS = ['', '.js', '.json', '/index.js', '.ts'];

function timeoutOf(given: unknown = DEFAULT_TIMEOUT): number {
  const ms = typeof given === 'string' && given !== 'false' ? parseDuration(given as StringValue) : Number(given) || 0;
  if (ms === undefined)
    throw new UsageError(`Mocha's "timeout" wants milliseconds, or text such as 2s, not "${given}".`);
  return ms > 0 && ms < LONGEST_TIMEOUT ? Math.round(ms) : 0;
}

function fileAt(name: string, cwd: string): string | undefined {
  const found = MODULE_EXTENSIONS.map((extension) => resolve(cwd, name) + extension).find(isFile);
  return found && realpath(found);
}

/** tmock's loader does what most compile hooks do. Babel's plug-ins may do anything, so its hook is kept. */
function isNeeded(name: string, cwd: string): boolean {
  return name === '@babel/register' ? installedManifest(name, cwd) !== undefined : !isCompileHook(name);
}

function grepOf({ grep, fgrep, invert }: Values, adoption: Adoption): object | undefined {
  if (!grep && !fgrep) return undefined;
  const [, source = String(grep), flags = ''] = /^\/(.*)\/([dgimsuy]*)$/s.exec(String(grep)) ?? [];
  if (fgrep) return { source: escapeRegExp(String(fgrep)), flags: '', invert: Boolean(invert) };
  return { source: adoption.regExp('grep', source), flags, invert: Boolean(invert) };
}

/** With `node-option`, Mocha passes no other flag on. */
function nodeFlagsOf(options: Values): string[] {
  if (options['node-option']) return listOf(options['node-option']).map((flag) => `--${flag}`);
  const isForNode = (name: string): boolean => name in NODE_FLAGS || (!(name in table.flags) && isNodeFlag(name));
  return Object.entries(options).flatMap(([name, given]) =>
    (isForNode(name) ? [given].flat() : []).flatMap((one) =>
      one === true ? `--${name}` : one === false ? [] : `--${name}=${one}`,
    ),
  );
}

/** Fills the adoption from Mocha's options, as `readOptions` gives them. */
export function adoptMocha(options: Values, adoption: Adoption): void {
  const { config, context } = adoption;
  const { cwd } = context;
  const nodeFlags = nodeFlagsOf(options);
  const { execArgv, preloads } = splitNodeFlags(nodeFlags, adoption);
  const required = listOf([preloads, options.require]).flatMap(
    (name) => fileAt(name, cwd) ?? (isNeeded(name, cwd) ? name : []),
  );
  const firstFiles = listOf(options.file).map((name) => {
    const path = fileAt(name, cwd);
    if (!path) throw new UsageError(`Mocha's "file" names ${name}, and there is no such file.`);
    return path;
  });
  const parallel = Boolean(options.parallel) && Number(options.jobs ?? 2) > 1;
  Object.assign(config, {
    dialect: 'mocha',
    // For a file that takes its `test` from tmock. The others get the globals of their interface.
    globals: true,
    setupFiles: required,
    timeout: timeoutOf(options.timeout),
    retries: options.retries === undefined ? undefined : Math.max(0, Number(options.retries)),
    failFast: options.bail,
    forbidOnly: options['forbid-only'],
    execArgv,
    workers: parallel && options.jobs ? Number(options.jobs) : undefined,
    environments: parallel ? required : undefined,
  });
  adoption.adopted = {
    allowsEmptyFiles: true,
    firstFiles,
    listing: adoptFiles(options, adoption),
    isolatesFiles: parallel,
    restrictions: { needsExactPaths: !options.require && !options.file && startsBareNode(context.command, nodeFlags) },
    stackFrames: ALL_FRAMES,
    globalSetups: parallel ? Object.fromEntries(required.map((name) => [name, 'fixtures'])) : undefined,
    // The engine's `MochaOptions`.
    engineOptions: {
      ui: options.ui,
      hasLateTimeouts: (context.major ?? Infinity) >= 11,
      toleratesRejections: !BEFORE_8_2.test(context.version ?? ''),
      require: required,
      parallel,
      delay: options.delay,
      checkLeaks: options['check-leaks'],
      globals: options.global,
      asyncOnly: options['async-only'],
      forbidPending: options['forbid-pending'],
      failHookAffectedTests: options['fail-hook-affected-tests'],
      exit: options.exit,
      grep: grepOf(options, adoption),
    },
  };
}
