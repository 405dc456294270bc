import { run } from 'node:test';
import type { AnyFunction } from '../../scope/site.ts';
import { addHook, type FileServices } from './context.ts';
import { declaringItem, hookEnds } from './declaring.ts';
import { type Body, type HookKind, type Item, NODE_MAJOR, type Options } from './item.ts';
import type { Tracker } from './mocks.ts';

export type Declare = (
  kind: Item['kind'],
  parent: Item,
  args: readonly unknown[],
  marks: Options,
  entry: AnyFunction,
) => Promise<void>;

/** Each of the name, the options and the body may be left out. */
export function parseArguments(args: readonly unknown[]): { name: string; options: Options; body: Body | undefined } {
  const body = args.find((arg) => typeof arg === 'function') as Body | undefined;
  const options: Options = args.slice(0, 2).find((arg) => typeof arg === 'object' && arg !== null) ?? {};
  return { name: (typeof args[0] === 'string' && args[0]) || body?.name || '<anonymous>', options, body };
}

/** What a test file gets for `'node:test'`. */
export function createModule(root: Item, declare: Declare, file: FileServices, mock: Tracker): object {
  const declarer = (kind: Item['kind'], marks: Options = {}): AnyFunction =>
    function declareItem(...args: unknown[]): Promise<void> {
      return declare(kind, declaringItem() ?? root, args, marks, declareItem);
    };
  const marks = ['skip', 'todo', 'only', ...(NODE_MAJOR >= 24 ? ['expectFailure'] : [])];
  const withMarks = (kind: Item['kind']): AnyFunction =>
    Object.assign(declarer(kind), Object.fromEntries(marks.map((mark) => [mark, declarer(kind, { [mark]: true })])));
  const hook = (kind: HookKind): AnyFunction =>
    function declareHook(body: Body, options?: Options): void {
      if (kind === 'after' && hookEnds()?.push(body)) return;
      addHook(declaringItem() ?? root, kind, body, options, declareHook);
    };
  const [test, suite] = [withMarks('test'), withMarks('suite')];
  const register = (name: string, assertion: AnyFunction): void => void file.assertions.set(name, assertion);
  return Object.assign(test, {
    ...{ test, it: test, suite, describe: suite, mock, run },
    ...{ before: hook('before'), after: hook('after'), beforeEach: hook('beforeEach'), afterEach: hook('afterEach') },
    ...(NODE_MAJOR >= 22 && { snapshot: file.snapshots.settings, assert: { register } }),
    ...(NODE_MAJOR >= 24 && { getTestContext: () => declaringItem()?.context }),
  });
}
