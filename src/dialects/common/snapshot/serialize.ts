import { format, type NewPlugin, type Plugins } from '@vitest/pretty-format';
import { getSerializers } from '@vitest/snapshot';
import type { Dialect } from '../../../compat-config.ts';
import { noteExtension, runningFile } from '../file.ts';
import { perFile, printValue } from '../kernel.ts';
import { normalizeLineEnds } from './snap-format.ts';
import type { Serializer } from './types.ts';

const addedSerializers = perFile((): Serializer[] => []);

export function addSerializer(serializer: Serializer): void {
  if (typeof serializer?.test !== 'function' || !('serialize' in serializer || 'print' in serializer))
    throw new TypeError(
      `A snapshot serializer needs test() and serialize() or print(), not ${printValue(serializer)}.`,
    );
  noteExtension();
  addedSerializers().unshift(serializer);
}

/** The library knows only Vitest's default name for a mock, which it leaves out. */
const unnamedJestMock: NewPlugin = {
  test: (value) => value?._isMockFunction === true && value.getMockName() === 'jest.fn()',
  serialize: ({ mock }, config, indentation, depth, refs, printer) =>
    printer({ _isMockFunction: true, getMockName: () => 'vi.fn()', mock }, config, indentation, depth, refs),
};

export function serialize(value: unknown, dialect: Dialect): string {
  const text = format(value, {
    escapeRegex: true,
    escapeString: false,
    printBasicPrototype: false,
    printFunctionName: false,
    printShadowRoot: dialect === 'vitest',
    maxOutputLength: 2 ** 27,
    ...runningFile()?.config.snapshotFormat,
    plugins: [...(addedSerializers() as Plugins), unnamedJestMock, ...getSerializers()],
  });
  return normalizeLineEnds(text);
}

/** What Jest stores of a thrown error: its message, and those of its causes. */
export function jestErrorText(error: unknown): unknown {
  const chain = new Set([error]);
  for (const link of chain) if (link instanceof Error && link.cause !== undefined) chain.add(link.cause);
  const [, ...causes] = [...chain].filter((link, index) => !index || link instanceof Error || typeof link === 'string');
  const message = (error as Error | undefined)?.message;
  if (causes.length === 0) return message;
  return [message, ...causes.map((cause) => (cause instanceof Error ? cause.message : cause))].join('\nCause: ');
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The value with the matchers of `properties` in place of the parts that they have matched. */
export function withMatchers(value: unknown, properties: unknown): unknown {
  if (Array.isArray(value) && Array.isArray(properties))
    return value.map((item, index) => (index in properties ? withMatchers(item, properties[index]) : item));
  if (!isRecord(value) || !isRecord(properties) || properties.$$typeof) return properties;
  const replaced = Object.entries(properties).map(([key, part]) => [key, withMatchers(value[key], part)]);
  return { ...value, ...Object.fromEntries(replaced) };
}
