import Module from 'node:module';
import { withRealFs } from '../../system/real-fs.ts';
import type { TransformOptions } from './compiled.ts';

interface TypeScript {
  transpileModule?(source: string, options: object): { outputText: string; diagnostics?: unknown[] };
}

const { createRequire } = Module;
const DECORATOR = /(^|[(,])\s*@[A-Za-z_$]/m;

/** The project's own compiler, if it has one that can be called. */
function typeScriptFor(path: string): Required<TypeScript> | undefined {
  try {
    const typescript: TypeScript = withRealFs(() => createRequire(path)('typescript'));
    return typescript.transpileModule && (typescript as Required<TypeScript>);
  } catch {
    return undefined;
  }
}

/**
 * esbuild cannot emit the metadata that dependency injection reads, so TypeScript compiles such files first. Its
 * output may import a type by name, which only CommonJS forgives.
 */
export function withDecoratorMetadata(
  source: string,
  path: string,
  { format, compilerOptions }: TransformOptions,
): string {
  const { emitDecoratorMetadata, experimentalDecorators, target } = compilerOptions;
  const isWanted = emitDecoratorMetadata && experimentalDecorators && format === 'commonjs';
  if (!isWanted || !/\.c?ts$/.test(path) || !DECORATOR.test(source)) return source;
  const useDefineForClassFields = compilerOptions.useDefineForClassFields ?? /^es(next|202[2-9])/i.test(String(target));
  const { outputText = source, diagnostics = [] } =
    typeScriptFor(path)?.transpileModule(source, {
      reportDiagnostics: true,
      compilerOptions: {
        ...compilerOptions,
        useDefineForClassFields,
        target: 'es2022',
        module: 'esnext',
        inlineSourceMap: true,
      },
    }) ?? {};
  // esbuild reports a syntax error, with its place.
  return diagnostics.some((one) => (one as { file?: unknown }).file) ? source : outputText;
}
