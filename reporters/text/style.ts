import picocolors from 'picocolors';

export type Style = ReturnType<typeof picocolors.createColors>;

export function styleFor(color: boolean): Style {
  return picocolors.createColors(color);
}
