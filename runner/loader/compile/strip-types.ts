import { extname } from 'node:path';
import type * as Esbuild from 'esbuild';
import { pointAt } from '../errors.ts';
import type { TransformOptions } from './compiled.ts';
import { withDecoratorMetadata } from './decorator-metadata.ts';
import { esbuild } from './esbuild.ts';

const LOADERS: Record<string, Esbuild.Loader> = { '.ts': 'ts', '.mts': 'ts', '.cts': 'ts', '.tsx': 'tsx' };

/** As `jsx` in a `tsconfig.json`. */
export type JsxRuntime = 'react' | 'react-jsx' | 'react-jsxdev';

export function needsCompiling(path: string): boolean {
  return extname(path) in LOADERS || path.endsWith('.jsx');
}

function syntaxError(path: string, failure: Esbuild.TransformFailure): Error {
  const [first] = failure.errors ?? [];
  if (!first?.location) return failure;
  const { line, column, lineText } = first.location;
  // esbuild counts columns in bytes.
  const characters = Buffer.from(lineText).toString('utf8', 0, column).length;
  return pointAt(new SyntaxError(first.text), { path, line, column: characters + 1 });
}

/** TypeScript or JSX to the JavaScript that this Node runs. `import` and `export` statements stay. */
export function stripTypes(
  source: string,
  path: string,
  options: TransformOptions,
  jsx: JsxRuntime = 'react-jsx',
): { code: string; mappings: string } {
  const { compilerOptions } = options;
  try {
    const { code, map } = esbuild.transform(withDecoratorMetadata(source, path, options), {
      loader: LOADERS[extname(path)] ?? 'jsx',
      target: `node${process.versions.node}`,
      supported: { 'dynamic-import': true, 'import-assertions': false },
      sourcefile: path.replace(/\.[cm]([jt]s)$/, '.$1'),
      sourcemap: 'external',
      sourcesContent: false,
      keepNames: true,
      tsconfigRaw: { compilerOptions: { ...compilerOptions, jsx } } as Esbuild.TsconfigRaw,
    });
    return { code, mappings: JSON.parse(map).mappings };
  } catch (failure) {
    throw syntaxError(path, failure as Esbuild.TransformFailure);
  }
}
