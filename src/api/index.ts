export * from '../assert/index.ts';
export * from '../config.ts';
export * from '../death/index.ts';
export type * from '../events.ts';
export * from '../fixtures/index.ts';
export * from '../matchers/index.ts';
export * from '../mock/index.ts';
export * from '../suite/index.ts';
export * from '../time/index.ts';
