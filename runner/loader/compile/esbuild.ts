import { TextDecoder, TextEncoder } from 'node:util';
import type * as Esbuild from 'esbuild';
import { loadLibrary, requireOwn } from '../../system/install.ts';

/** Starting esbuild's service, with its thread, costs as much as running its program for this many files. */
const FILES_BEFORE_SERVICE = 4;

function withVariable<Result>(name: string, value: string, work: () => Result): Result {
  const given = process.env[name];
  process.env[name] = value;
  try {
    return work();
  } finally {
    if (given === undefined) delete process.env[name];
    else process.env[name] = given;
  }
}

/** The library keeps the global codecs that it finds as it loads, which may be one test file's fakes. */
function loadWithNodeCodecs(): typeof Esbuild {
  const restores = Object.entries({ TextDecoder, TextEncoder }).map(([name, value]) => {
    const given = Object.getOwnPropertyDescriptor(globalThis, name);
    Reflect.defineProperty(globalThis, name, { value, configurable: true });
    return () => (given ? Reflect.defineProperty(globalThis, name, given) : Reflect.deleteProperty(globalThis, name));
  });
  try {
    return loadLibrary('esbuild');
  } finally {
    for (const restore of restores) restore();
  }
}

/** The library reads the variable as it loads, so each way of running needs a copy of its own. */
function loadOwnCopy(usesService: boolean): typeof Esbuild {
  const path = requireOwn.resolve('esbuild');
  const shared = requireOwn.cache[path];
  delete requireOwn.cache[path];
  try {
    return withVariable('ESBUILD_WORKER_THREADS', usesService ? '1' : '0', loadWithNodeCodecs);
  } finally {
    if (shared) requireOwn.cache[path] = shared;
    else delete requireOwn.cache[path];
  }
}

/** Runs esbuild once for each of the first few files, which is all that an edit needs, and then as a service. */
class EsbuildRunner {
  #files = 0;
  #library: typeof Esbuild | undefined;

  transform(source: string, options: Esbuild.TransformOptions): Esbuild.TransformResult {
    const earlier = this.#files++;
    if (earlier === 0 || earlier === FILES_BEFORE_SERVICE) this.#library = loadOwnCopy(earlier > 0);
    const transform = (): Esbuild.TransformResult => (this.#library as typeof Esbuild).transformSync(source, options);
    // It gets one file at a time, so more threads in its process would only spin.
    return earlier > FILES_BEFORE_SERVICE ? transform() : withVariable('GOMAXPROCS', '1', transform);
  }
}

/** One serves the whole thread. */
export const esbuild: EsbuildRunner = new EsbuildRunner();
