import { noteExtension, perFile } from '../file.ts';
import type { Serializer } from './types.ts';

const addedSerializers = perFile((): Serializer[] => []);

export function addSerializer(serializer: Serializer): void {
  noteExtension();
  addedSerializers().unshift(serializer);
}
