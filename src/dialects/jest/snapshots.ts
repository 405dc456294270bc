import type { NewPlugin } from '@vitest/pretty-format';
import type { SnapshotRules } from '../common/rules.ts';

/** The library knows only Vitest's default name for a mock, which it leaves out. */
const unnamedMock: NewPlugin = {
  test: (value) => value?._isMockFunction === true && value.getMockName() === 'jest.fn()',
  serialize: ({ mock }, config, indentation, depth, refs, printer) =>
    printer({ _isMockFunction: true, getMockName: () => 'vi.fn()', mock }, config, indentation, depth, refs),
};

/** What Jest stores of a thrown error: its message, and those of its causes. */
function storedError(error: unknown): unknown {
  const chain = new Set([error]);
  for (const link of chain) if (link instanceof Error && link.cause !== undefined) chain.add(link.cause);
  const [, ...causes] = [...chain].filter((link, index) => !index || link instanceof Error || typeof link === 'string');
  const message = (error as Error | undefined)?.message;
  if (causes.length === 0) return message;
  return [message, ...causes.map((cause) => (cause instanceof Error ? cause.message : cause))].join('\nCause: ');
}

export const SNAPSHOTS: SnapshotRules = {
  name: 'Jest',
  guide: 'https://jestjs.io/docs/snapshot-testing',
  titleSeparator: ' ',
  hintSeparator: ': ',
  escapesLineBreaks: true,
  printShadowRoot: false,
  plugins: [unnamedMock],
  storedError,
};
