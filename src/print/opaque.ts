import { createPrivateField } from '../scope/private-field.ts';

const labels = createPrivateField<object, string>();

/** Marks an object that must not be looked into, such as a mock: it prints as `label` and equals only itself. */
export function markOpaque(value: object, label: string): void {
  labels.set(value, label);
}

export function opaqueLabel(value: unknown): string | undefined {
  return labels.get(value);
}
