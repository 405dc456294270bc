import { createRequire } from 'node:module';
import { join } from 'node:path';
import { withRealFs } from './real-fs.ts';

// The build replaces these three expressions.
export const version: string = process.env.TMOCK_BUILT_VERSION ?? '0.0.0';
/** A digest of tmock's source and of the versions of the tools that it compiles with. */
export const buildId: string = process.env.TMOCK_BUILT_ID ?? 'source';
export const distDir: string = import.meta.dirname;

export const requireOwn: NodeJS.Require = createRequire(join(distDir, 'tmock.cjs'));

/** Loads one of tmock's dependencies that cannot be bundled, because it has a binary or files of its own. */
export function loadLibrary<Library>(name: string): Library {
  return withRealFs(() => requireOwn(name));
}

/** Loads a library that few runs need, of which the build makes a file of its own. */
export function loadBuiltLibrary<Library>(name: string): Library {
  return loadLibrary(`./libraries/${name}.cjs`);
}

export function loadPicomatch(): typeof import('picomatch') {
  return loadBuiltLibrary('picomatch');
}

/** Node's own `import()`, which the bundles cannot hold. */
export function importNatively(url: string): Promise<Record<string, unknown>> {
  return loadLibrary<typeof importNatively>('./native-import.cjs')(url);
}
