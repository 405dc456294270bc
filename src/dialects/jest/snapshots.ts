import type { NewPlugin } from '@vitest/pretty-format';
import type { AdoptedRunner } from '../../adopted-runner.ts';
import type { SnapshotRules } from '../common/rules.ts';

/** The library knows only Vitest's default name for a mock, which it leaves out. */
const unnamedMock: NewPlugin = {
  test: (value) => value?._isMockFunction === true && value.getMockName() === 'jest.fn()',
  serialize: ({ mock }, config, indentation, depth, refs, printer) =>
    printer({ _isMockFunction: true, getMockName: () => 'vi.fn()', mock }, config, indentation, depth, refs),
};

const mockFunction: NewPlugin = {
  test: (value) => Boolean(value?._isMockFunction),
  serialize({ getMockName, mock: { calls, results } }, config, indentation, depth, refs, printer) {
    const name = getMockName() === 'jest.fn()' ? '' : ` ${getMockName()}`;
    const record = { calls, results };
    // Printed as an object, but without the name that `printBasicPrototype` puts before one.
    const printed =
      calls.length > 0 ? printer(record, config, indentation, depth, refs).replace(/^(Object )?/, ' ') : '';
    return `[MockFunction${name}]${printed}`;
  },
};

interface PrettyFormat {
  format(value: unknown, options: object): string;
  readonly plugins: Readonly<Record<string, object>>;
}

const FORMAT = { escapeRegex: true, escapeString: false, printBasicPrototype: false, printFunctionName: false };
const PLUGINS = 'ReactTestComponent ReactElement DOMElement DOMCollection Immutable AsymmetricMatcher'.split(' ');

/** Prints with the project's own `pretty-format`, whose output differs between releases. */
function printWith(library: PrettyFormat): SnapshotRules['print'] {
  const plugins = [mockFunction, ...PLUGINS.map((name) => library.plugins[name])];
  return (value, options, serializers) =>
    library.format(value, { ...FORMAT, plugins: [...serializers, ...plugins], ...options });
}

/** What Jest 30 stores of a thrown error: its message, and those of its causes. */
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

export function snapshotRules(adopted: AdoptedRunner | undefined, major: number | undefined): SnapshotRules {
  if (!adopted) return SNAPSHOTS;
  const library = adopted.library<PrettyFormat>('pretty-format');
  return {
    ...SNAPSHOTS,
    print: library && printWith(library),
    ...(major === 29 && { storedError: (error) => (error as Error | undefined)?.message }),
  };
}
