// What a project's own environment extends. Tests run in the worker's realm, so these make no context of their own.
import type { Namespace } from '../../../loader/interop.ts';
import type { FileOpening, PendingWindow } from '../../common/opened-file.ts';
import type { Values } from '../../common/values.ts';
import { type BuiltInEnvironment, ENVIRONMENT_PACKAGES } from '../shared/environment-names.ts';
import { passForWindow } from './jsdom-global.ts';
import { useWindowTimers } from './jsdom-timers.ts';

export interface EnvironmentConfig {
  readonly globalConfig: Values;
  readonly projectConfig: Values & { readonly globals?: Values; readonly testEnvironmentOptions?: Values };
}

export interface Environment {
  global: Namespace;
  setup?(): unknown;
  teardown?(): unknown;
  exportConditions?(): readonly string[];
  handleTestEvent?(event: object, state: object): unknown;
}

export type EnvironmentClass = new (config: EnvironmentConfig, context: object) => Environment;

/** Node's globals that Jest's jsdom environment lacks. Polyfills and libraries look for them. */
const NODE_ONLY = (
  'BroadcastChannel ByteLengthQueuingStrategy CompressionStream CountQueuingStrategy CryptoKey DecompressionStream ' +
  'MessageChannel MessagePort PerformanceEntry PerformanceMark PerformanceMeasure PerformanceObserver ' +
  'PerformanceObserverEntryList PerformanceResourceTiming ReadableByteStreamController ReadableStream ' +
  'ReadableStreamBYOBReader ReadableStreamBYOBRequest ReadableStreamDefaultController ReadableStreamDefaultReader ' +
  'Request Response SubtleCrypto TextDecoder TextDecoderStream TextEncoder TextEncoderStream TransformStream ' +
  'TransformStreamDefaultController URLPattern WritableStream WritableStreamDefaultController ' +
  'WritableStreamDefaultWriter fetch structuredClone'
).split(' ');
/** It lacks these too, which decides how React schedules its work. jsdom itself needs them. */
const IMMEDIATES = ['setImmediate', 'clearImmediate'];
/** Node's `fetch` and its kin look these up as they run. Under Jest they find Node's, whatever the window has. */
const NEEDED_BY_FETCH = ['AbortController', 'AbortSignal', 'Blob', 'DOMException', 'File', 'URL', 'URLSearchParams'];
/** An environment that changes one of these in place must change the one that tests see. */
const LENT = ['Buffer', 'Date', 'Intl', 'Math', 'console', 'process'];

/** The base classes for one test file. */
export class BaseEnvironments {
  /** The one that the file's environment has turned out to extend. */
  used: BuiltInEnvironment | undefined;
  readonly #file: FileOpening;
  readonly #isWatched: boolean;
  #enter: (() => void) | undefined;

  /** `isWatched` is for a subclass, whose changes to the window must be found. */
  constructor(file: FileOpening, isWatched: boolean) {
    this.#file = file;
    this.#isWatched = isWatched;
  }

  /** The exports of Jest's packages, by name. */
  get packages(): Record<string, unknown> {
    const exportsOf = (name: BuiltInEnvironment): object => {
      const base = this.classFor(name);
      return { __esModule: true, default: base, TestEnvironment: base };
    };
    const names = Object.keys(ENVIRONMENT_PACKAGES) as BuiltInEnvironment[];
    return {
      ...Object.fromEntries(names.map((name) => [ENVIRONMENT_PACKAGES[name], exportsOf(name)])),
      '@jest/environment-jsdom-abstract': exportsOf('jsdom'),
    };
  }

  /** Gives the file the globals that the environment has set up. */
  enter(): void {
    this.#enter?.();
  }

  classFor(name: BuiltInEnvironment): EnvironmentClass {
    const open = (options: Values): Pick<PendingWindow, 'window' | 'owner'> => this.#open(name, options);
    return class TestEnvironment implements Environment {
      global: Namespace;
      dom: unknown;
      customExportConditions = name === 'jsdom' ? ['browser'] : ['node', 'node-addons'];
      readonly #configuredConditions: string[] | undefined;

      constructor(config: EnvironmentConfig) {
        const { globals, testEnvironmentOptions = {} } = config.projectConfig ?? config;
        const { customExportConditions, globalsCleanup: _, ...options } = testEnvironmentOptions;
        ({ window: this.global, owner: this.dom } = open(options));
        this.#configuredConditions = customExportConditions as string[] | undefined;
        Object.assign(this.global, globals);
      }

      async setup(): Promise<void> {}

      async teardown(): Promise<void> {}

      exportConditions(): readonly string[] {
        return this.#configuredConditions ?? this.customExportConditions;
      }

      getVmContext(): object {
        return this.global;
      }
    };
  }

  #open(name: BuiltInEnvironment, options: Values): Pick<PendingWindow, 'window' | 'owner'> {
    const real = globalThis as Namespace;
    this.used = name;
    if (name === 'node') {
      return { window: Object.assign(real, options), owner: undefined };
    }
    // The window stays apart until set-up is over: `this.global.Blob = Blob` must still find Node's.
    const pending = this.#file.openWindow(name, options);
    const { window } = pending;
    if (this.#isWatched) for (const key of LENT) Reflect.set(window, key, real[key]);
    const before = this.#isWatched ? Object.getOwnPropertyDescriptors(window) : undefined;
    const isChanged = (key: string): boolean => {
      const [old, now] = [before?.[key], Object.getOwnPropertyDescriptor(window, key)];
      return !Object.is(old?.value, now?.value) || old?.get !== now?.get;
    };
    this.#enter = () => {
      const changed = before ? Object.getOwnPropertyNames(window).filter(isChanged) : [];
      const missing = [...NODE_ONLY, ...IMMEDIATES].filter((key) => !(key in window));
      // Node's `fetch` needs the others.
      const removed = 'fetch' in window ? [] : missing.filter((key) => !IMMEDIATES.includes(key));
      const set = changed.map((key) => [key, Object.getOwnPropertyDescriptor(window, key)] as const);
      // Node loads its `fetch` and all that comes with it on first use, which would fail without the others.
      if (removed.length > 0) void real.Headers;
      const lendsFetch = ['fetch', 'FormData', 'Response'].some(
        (key) => changed.includes(key) && window[key] === real[key],
      );
      const nodesOwn = lendsFetch ? NEEDED_BY_FETCH.map((key) => [key, real[key]] as const) : [];
      pending.enter();
      if (name === 'jsdom' && !this.#file.usesTmock) {
        passForWindow(pending);
        useWindowTimers(window);
      }
      for (const key of [...removed, 'jsdom']) delete real[key];
      if (name === 'jsdom') for (const key of missing) if (key in real) this.#file.maskGlobal(key);
      for (const [key, descriptor] of set) Object.defineProperty(real, key, { ...descriptor, configurable: true });
      for (const [key, own] of nodesOwn) if (real[key] !== own) this.#file.keepGlobalForNode(key, own);
    };
    return pending;
  }
}
