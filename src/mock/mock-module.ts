import { currentHost } from '../scope/context.ts';

export interface MockModuleOptions {
  /** The module need not exist. */
  virtual?: boolean;
}

/** Replaces a module for the imports that follow, until the test file ends. The factory runs once, at the first. */
export function mockModule<Exports = Record<string, unknown>>(
  specifier: string,
  factory: (importOriginal: () => Promise<Exports>) => Partial<Exports> | Promise<Partial<Exports>>,
  options: MockModuleOptions = {},
): void {
  if (typeof specifier !== 'string' || typeof factory !== 'function')
    throw new TypeError(
      "mockModule() wants a specifier and a function, as in mockModule('./db.ts', () => ({ query })).",
    );
  currentHost()
    .modules('mockModule()')
    .mock(specifier, {
      hasImpliedDefault: true,
      factory: (importOriginal) => factory(importOriginal as () => Promise<Exports>),
      virtual: options.virtual,
    });
}
