import { format, type Plugins } from '@vitest/pretty-format';
import { getSerializers } from '@vitest/snapshot';
import { currentFile } from '../file.ts';
import { perFile, printValue } from '../kernel.ts';
import type { SnapshotRules } from '../rules.ts';
import { isRecord } from '../values.ts';
import { normalizeLineEnds } from './snap-format.ts';
import type { Serializer } from './types.ts';

const addedSerializers = perFile((): Serializer[] => []);

export function addSerializer(serializer: Serializer): void {
  if (typeof serializer?.test !== 'function' || !('serialize' in serializer || 'print' in serializer))
    throw new TypeError(
      `A snapshot serializer needs test() and serialize() or print(), not ${printValue(serializer)}.`,
    );
  addedSerializers().unshift(serializer);
}

export function serialize(value: unknown, { printShadowRoot, print }: SnapshotRules): string {
  const { config, knownSnapshots } = currentFile('A snapshot');
  if (print) return normalizeLineEnds(print(value, config.snapshotFormat ?? {}, addedSerializers()));
  const text = format(value, {
    escapeRegex: true,
    escapeString: false,
    printBasicPrototype: false,
    printFunctionName: false,
    printShadowRoot,
    maxOutputLength: 2 ** 27,
    ...config.snapshotFormat,
    plugins: [
      ...(addedSerializers() as Plugins),
      ...knownSnapshots.flatMap(({ plugins }) => plugins),
      ...getSerializers(),
    ],
  });
  return normalizeLineEnds(text);
}

/** The value with the matchers of `properties` in place of the parts that they have matched. */
export function withMatchers(value: unknown, properties: unknown): unknown {
  if (Array.isArray(value) && Array.isArray(properties))
    return value.map((item, index) => (index in properties ? withMatchers(item, properties[index]) : item));
  if (!isRecord(value) || !isRecord(properties) || properties.$$typeof) return properties;
  const replaced = Object.entries(properties).map(([key, part]) => [key, withMatchers(value[key], part)]);
  return { ...value, ...Object.fromEntries(replaced) };
}
