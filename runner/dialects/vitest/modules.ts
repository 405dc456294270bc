// How modules are found and compiled.
import { join } from 'node:path';
import type { Adopted, Rewrite } from '../../system/adopted.ts';
import type { Adoption } from '../common/adoption.ts';
import { valueAt } from '../common/table.ts';
import { escapeRegExp, listOf, type Values } from '../common/values.ts';
import { keysOf, type Project, viteMajorOf } from './project.ts';
import { aliasList } from './stubs.ts';

const EXTENSIONS = ['.mjs', '.js', '.mts', '.ts', '.jsx', '.tsx', '.json'];

function rewriteOf({ find, replacement, customResolver }: Values, root: string, adoption: Adoption): Rewrite {
  if (customResolver) adoption.refuse('resolve.alias.customResolver', 'tmock has no Vite to run it in');
  const target = String(replacement);
  // In Vite, a path that starts with a slash may start from the root.
  const fromRoot = /^(\/|\.\.?\/)/.test(target) ? [join(root, target)] : [];
  const replacements = [target, ...fromRoot];
  if (find instanceof RegExp) return { pattern: find.source, flags: find.flags, replacements, whole: false };
  const pattern = `^${escapeRegExp(String(find))}${String(find).endsWith('/') ? '' : '(?=/|$)'}`;
  return { pattern, flags: '', replacements: replacements.map((text) => text.replaceAll('$', '$$$$')), whole: false };
}

/** A name stands for every package whose name starts with it. */
function pathsOf(given: unknown): string[] {
  return listOf<unknown>(given).map((entry) => {
    if (entry instanceof RegExp) return entry.source;
    return entry === true ? '' : `/node_modules/${String(entry).split('*').map(escapeRegExp).join('.+')}`;
  });
}

/** Since Vite 6, the `resolve` at the top is the browser's, which serves the files that have a DOM. */
function resolveOption({ vite, test }: Project, key: string, viteMajor: number | undefined): string[] {
  const at = (...owners: string[]): string[] => listOf(owners.map((owner) => valueAt(vite, `${owner}.${key}`)));
  const [client, server] = [
    at('resolve', 'environments.client.resolve'),
    at('ssr.resolve', 'environments.ssr.resolve'),
  ];
  const isBrowsers = viteMajor === undefined || viteMajor < 6 || (test.environment ?? 'node') !== 'node';
  return isBrowsers ? [...client, ...server] : server;
}

function conditionsOf(project: Project, viteMajor: number | undefined): string[] {
  const mode = process.env.NODE_ENV === 'production' ? 'production' : 'development';
  const given = resolveOption(project, 'conditions', viteMajor).filter((one) => one !== 'development|production');
  return [...new Set([...given, mode])];
}

function fromEsbuild({ jsx, jsxDev = true, jsxFactory, jsxFragment, jsxImportSource, tsconfigRaw }: Values): Values {
  const { compilerOptions } = keysOf(typeof tsconfigRaw === 'string' ? JSON.parse(tsconfigRaw) : tsconfigRaw);
  const own = {
    jsx: jsx === 'automatic' ? `react-jsx${jsxDev ? 'dev' : ''}` : jsx === 'transform' ? 'react' : undefined,
    ...{ jsxFactory, jsxFragmentFactory: jsxFragment, jsxImportSource },
  };
  return { ...keysOf(compilerOptions), ...withoutUndefined(own) };
}

function fromOxc({ jsx, decorator, typescript }: Values): Values {
  const { runtime, development = true, importSource, pragma, pragmaFrag } = keysOf(jsx);
  const isAutomatic = runtime === 'automatic' || importSource !== undefined;
  return withoutUndefined({
    jsx: runtime === 'classic' ? 'react' : isAutomatic ? `react-jsx${development ? 'dev' : ''}` : undefined,
    ...{ jsxFactory: pragma, jsxFragmentFactory: pragmaFrag, jsxImportSource: importSource },
    experimentalDecorators: keysOf(decorator).legacy,
    emitDecoratorMetadata: keysOf(decorator).emitDecoratorMetadata,
    verbatimModuleSyntax: keysOf(typescript).onlyRemoveTypeImports,
  });
}

function withoutUndefined(values: Values): Values {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
}

/** Vite 8 compiles with Oxc, and earlier ones with esbuild. Each reads only its own options. */
function compiling({ vite, root, major }: Project, viteMajor: number | undefined): Adopted {
  const esbuild = keysOf((viteMajor ?? 0) < 8 && vite.esbuild);
  const oxc = keysOf((viteMajor ?? 8) >= 8 && vite.oxc);
  // esbuild emits no metadata, whatever tsconfig.json says.
  const lacksMetadata = (viteMajor ?? 8) < 8 && { emitDecoratorMetadata: false };
  const compilerOptions: Values = { ...fromEsbuild(esbuild), ...fromOxc(oxc), ...lacksMetadata };
  const source = String(compilerOptions.jsxImportSource);
  if (/^\.\.?(\/|$)/.test(source)) compilerOptions.jsxImportSource = join(root, source);
  const assignsFields = viteMajor === undefined ? major < 4 : viteMajor < 8;
  return { compilerOptions, assignsFields, jsxImports: (oxc.jsxInject ?? esbuild.jsxInject) as string | undefined };
}

/** `mayMapPaths` says that a plugin may follow the `paths` of `tsconfig.json`. */
export function adoptModules(project: Project, mayMapPaths: boolean): Adopted {
  const { adoption, vite, test, root, major } = project;
  const { alias, extensions = EXTENSIONS, dedupe, preserveSymlinks, tsconfigPaths } = keysOf(vite.resolve);
  const viteMajor = viteMajorOf(project);
  const listed = (...keys: string[]): string[] => pathsOf(keys.map((key) => valueAt({ ...vite, test }, key)));
  const folders = listOf(valueAt(test, 'deps.moduleDirectories')).map((name) => name.replace(/^\/|\/$/g, ''));
  adoption.config.conditions = conditionsOf(project, viteMajor);
  return {
    ...compiling(project, viteMajor),
    rewrites: [...aliasList(test.alias), ...aliasList(alias)].map((entry) => rewriteOf(entry, root, adoption)),
    resolution: {
      extensions: listOf(extensions),
      mainFields: resolveOption(project, 'mainFields', viteMajor),
      dedupe: listOf(dedupe),
      root,
      preservesLinks: Boolean(preserveSymlinks),
      usesTsconfigPaths: Boolean(tsconfigPaths) || mayMapPaths,
    },
    inlinedPaths: listed(
      ...['test.server.deps.inline', 'test.deps.inline', 'ssr.noExternal', 'resolve.noExternal'],
      ...['environments.ssr.resolve.noExternal', 'environments.client.resolve.noExternal'],
    ),
    externalPaths: [
      ...listed('test.server.deps.external', 'test.deps.external'),
      ...folders.filter((name) => name !== 'node_modules').map((name) => `/${escapeRegExp(name)}/`),
    ],
    moduleRules: {
      lendsCommonJsNames: major < 5 || test.injectCjsGlobals !== false,
      refusesNestedMocks: major >= 5,
      mocksOnlyImports: true,
    },
    restrictions: { sealsBuiltins: true },
    keepsExportOrder: true,
  };
}
