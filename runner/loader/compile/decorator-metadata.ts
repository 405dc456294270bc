// esbuild cannot emit the metadata that dependency injection reads, so another compiler sees such files first.
import Module from 'node:module';
import type * as Oxc from 'oxc-transform';
import { loadLibrary } from '../../system/install.ts';
import { withRealFs } from '../../system/real-fs.ts';
import type { TransformOptions } from './compiled.ts';

interface TypeScript {
  transpileModule?(source: string, options: object): { outputText: string; diagnostics?: { file?: unknown }[] };
}

type CompilerOptions = TransformOptions['compilerOptions'];

const { createRequire } = Module;
/** It only spares work: a file with no decorator comes out the same. */
const MAY_DECORATE = /(^|[(,{;]|\bexport|\bdefault)\s*@[A-Za-z_$(]/m;

/** What Oxc's output calls. */
const HELPERS = `const babelHelpers = {
  decorate(decorators, target, key, given) {
    const isClass = arguments.length < 3;
    let result = isClass ? target : given === null ? Object.getOwnPropertyDescriptor(target, key) : given;
    for (const one of decorators.filter(Boolean).reverse())
      result = (isClass ? one(result) : one(target, key, result)) || result;
    if (!isClass && result) Object.defineProperty(target, key, result);
    return result;
  },
  decorateMetadata(key, value) { return Reflect.metadata?.(key, value); },
  decorateParam(index, decorator) { return (target, key) => void decorator(target, key, index); },
};`.replaceAll('\n', '');

/** The project's own compiler, if it has one that can be called. */
function typeScriptFor(path: string): Required<TypeScript> | undefined {
  try {
    const typescript: TypeScript = withRealFs(() => createRequire(path)('typescript'));
    return typescript.transpileModule && (typescript as Required<TypeScript>);
  } catch {
    return undefined;
  }
}

function byTypeScript(
  typescript: Required<TypeScript>,
  source: string,
  path: string,
  options: CompilerOptions,
): string | undefined {
  const { outputText, diagnostics = [] } = typescript.transpileModule(source, {
    fileName: path.endsWith('x') ? 'module.tsx' : 'module.ts',
    reportDiagnostics: true,
    compilerOptions: { ...options, target: 'es2022', module: 'esnext', jsx: 'preserve', inlineSourceMap: true },
  });
  return diagnostics.some(({ file }) => file) ? undefined : outputText;
}

function byOxc(source: string, path: string, options: CompilerOptions): string | undefined {
  const assignsFields = !options.useDefineForClassFields;
  const { code, map, errors } = loadLibrary<typeof Oxc>('oxc-transform').transformSync(path, source, {
    decorator: {
      legacy: true,
      emitDecoratorMetadata: true,
      strictNullChecks: Boolean(options.strictNullChecks ?? options.strict),
    },
    typescript: {
      removeClassFieldsWithoutInitializer: assignsFields,
      onlyRemoveTypeImports: Boolean(options.verbatimModuleSyntax),
      allowNamespaces: true,
    },
    assumptions: { setPublicClassFields: assignsFields },
    helpers: { mode: 'External' as Oxc.HelperMode },
    ...{ sourceType: 'module', jsx: 'preserve', sourcemap: true },
  });
  if (!map || errors.some(({ severity }) => severity === 'Error')) return undefined;
  const moved = Buffer.from(JSON.stringify({ ...map, mappings: `;${map.mappings}` })).toString('base64');
  return `${HELPERS}\n${code}\n//# source${'MappingURL'}=data:application/json;base64,${moved}`;
}

/** Whether the file's decorators get metadata. Its code may then import a type by name, and find nothing. */
export function emitsMetadata(source: string, path: string, { compilerOptions, madeBy }: TransformOptions): boolean {
  const isWanted = Boolean(compilerOptions.emitDecoratorMetadata && compilerOptions.experimentalDecorators);
  return isWanted && !madeBy && /\.([cm]?ts|tsx)$/.test(path) && MAY_DECORATE.test(source);
}

/** A file with a syntax error stays as it is, for esbuild to report that with its place. */
export function withDecoratorMetadata(source: string, path: string, options: TransformOptions): string {
  if (!emitsMetadata(source, path, options)) return source;
  const { useDefineForClassFields: defines, target } = options.compilerOptions;
  const own = {
    ...options.compilerOptions,
    useDefineForClassFields: defines ?? /^es(next|202[2-9])/i.test(String(target)),
  };
  const typescript = typeScriptFor(path);
  return (typescript ? byTypeScript(typescript, source, path, own) : byOxc(source, path, own)) ?? source;
}
