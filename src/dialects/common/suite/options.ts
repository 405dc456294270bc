// The options of tests and suites, as they are declared, and as tags and the configuration supply them.
import type { RetryOptions } from '../../../config.ts';
import type { Failure } from '../../../events.ts';
import type { SuiteNode } from '../../../suite/tree.ts';
import { currentFile, type RunningFile } from '../file.ts';
import { checkOptions, printValue, stepRules } from '../kernel.ts';
import type { CompatOptions } from '../options.ts';
import { refuse } from '../unsupported.ts';
import { checkTree } from './tree-checks.ts';

/** A failure's message starts with the name of the error that caused it. */
function errorOf({ message }: Failure): Error {
  const [, name = 'Error', text = message] = /^(\w*(?:Error|Exception)): (.*)$/s.exec(message) ?? [];
  return Object.assign(new Error(text), { name });
}

function retryOptions(caller: string, given: unknown): CompatOptions {
  const {
    count,
    delay,
    condition: own,
  } = (typeof given === 'object' ? { ...given } : { count: given }) as RetryOptions;
  checkOptions(caller, { retries: count });
  const condition = typeof own === 'function' && currentFile(caller).rules.suite.dropsRetryFunctions ? undefined : own;
  const holds =
    typeof condition === 'function' ? condition : ({ message }: Error) => message.search(condition ?? '') >= 0;
  return {
    retries: count,
    retryDelay: given === undefined ? undefined : (delay ?? 0),
    retriesAfter: given === undefined ? undefined : (failure) => holds(errorOf(failure)),
  };
}

function checkedTags(caller: string, given: unknown): string[] {
  const names = [given].flat().map(String);
  const { tags, allowsUnknownTags } = currentFile(caller).suite ?? {};
  const unknown = names.find((name) => tags && !allowsUnknownTags && !tags.some((tag) => tag.name === name));
  if (unknown === undefined) return names;
  const known = tags?.map(({ name }) => name).join(', ') || 'none';
  throw new TypeError(
    `The tag "${unknown}" of ${caller} is not among the configuration's "tags", which are: ${known}.`,
  );
}

export function readOptions(caller: string, given: Readonly<Record<string, unknown>>): CompatOptions {
  const { timeout, retry, retries = retry, repeats, tags, concurrent, sequential, ...others } = given;
  const { skip, only, todo, fails, shuffle, meta, explore, ...rest } = others;
  const { ignoresUnknownOptions, lacksSequential } = currentFile(caller).rules.suite;
  for (const key of ignoresUnknownOptions ? [] : Object.keys(rest))
    refuse(`The option "${key}" of ${caller}`, 'Remove it.');
  checkOptions(caller, { timeout, explore });
  if (repeats !== undefined && !(Number.isInteger(repeats) && Number(repeats) >= 0))
    throw new TypeError(`The repeats of ${caller} must be a whole number, 0 or more, not ${printValue(repeats)}.`);
  const options = {
    ...{ timeout, repeats, skip, only, todo, fails, shuffle, meta, explore },
    ...retryOptions(caller, retries),
    tags: tags === undefined ? undefined : checkedTags(caller, tags),
    concurrent: sequential && !lacksSequential ? false : concurrent,
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

/** Gives a test what its tags say, where neither it nor a suite around it says anything. */
export function applyTags(options: CompatOptions, suite: SuiteNode): void {
  const { tags = [] } = currentFile('A tag').suite ?? {};
  if (tags.length === 0) return;
  const declared: CompatOptions[] = [...suite.lineage.slice(1).map((outer) => outer.options), { ...options }];
  for (const { name, options: given } of tags) {
    if (!declared.some((one) => one.tags?.includes(name))) continue;
    const { meta, ...rest } = readOptions(`the tag "${name}"`, given);
    const open = Object.entries(rest).filter(([key]) => !declared.some((one) => key in one));
    const metas = [options.meta, meta, ...declared.map((one) => one.meta)];
    Object.assign(options, Object.fromEntries(open), { meta: Object.assign({}, ...metas) });
  }
}

/** Makes the configuration's defaults the options of the file's own suite, and has the suites checked. */
export function applyFileOptions(file: RunningFile): void {
  const { suite, collector, rules } = file;
  if (rules.suite.checksTree) collector.whenCollected(() => checkTree(file));
  const { allowsBlocking = false, holdsEventLoop, turns } = rules.suite;
  Object.assign(stepRules(), { allowsBlocking, turnsEventLoop: !holdsEventLoop, turns });
  if (!suite) return;
  const { defaults = {}, maxConcurrent } = suite;
  Object.assign(collector.root.options, readOptions('the configuration', defaults), { maxConcurrent });
}
