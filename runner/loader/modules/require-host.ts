import { join } from 'node:path';
import { readJson, readText } from '../../system/text.ts';
import type { CompiledModule } from '../compile/compiled-module.ts';
import { codeOf } from '../errors.ts';
import { modulePathsOf, resolveAsNode } from '../resolve/node-resolution.ts';
import type { Target } from '../resolve/resolver.ts';
import { isAsset, loadAsset } from './assets.ts';
import type { CommonJsHost, CommonJsModule } from './commonjs.ts';
import type { ModuleGraph } from './module-graph.ts';
import { ModuleHandle } from './module-handle.ts';
import type { ModuleRecord } from './records.ts';

type ScriptFactory = (handle: ModuleHandle) => (...commonJsNames: unknown[]) => void;
type Parent = Parameters<CommonJsHost['intercept']>[1];

export interface RequiringGraph extends ModuleGraph {
  requireRecord(record: ModuleRecord, specifier: string): unknown;
  /** The instance of a file with `import` or `export` that `require` is to give as `module`. */
  recordToRequire(compiled: CompiledModule, module: CommonJsModule, isOwnText: boolean): ModuleRecord;
}

/** Tools make up modules, and change where real ones look for packages. */
function looksInUsualPlaces({ path, paths }: CommonJsModule): boolean {
  const usual = typeof path === 'string' ? modulePathsOf(path) : undefined;
  return usual !== undefined && paths?.length === usual.length && paths[0] === usual[0];
}

/** Joins a file's `require` to its other modules. */
export function createRequireHost(graph: RequiringGraph): CommonJsHost {
  const { compiler, layout, resolver, settings, transforms } = graph.loader;
  const importerOf = (parent: Parent): string => parent?.filename ?? join(process.cwd(), 'package.json');

  const resolveRequest: CommonJsHost['resolveRequest'] = (request, parent, options) => {
    const asNode = (): Target => resolver.targetFor(resolveAsNode(request, parent ?? undefined, options));
    const asLoader = (): Target => graph.resolve(request, importerOf(parent), 'require');
    if (options?.paths) return asNode();
    const isUsual = !parent || looksInUsualPlaces(parent);
    try {
      return isUsual ? asLoader() : asNode();
    } catch (error) {
      if (codeOf(error) !== 'MODULE_NOT_FOUND' || (isUsual && graph.rules.describeMissing)) throw error;
      // Packages read the message and the fields of Node's own error.
      return isUsual ? asNode() : asLoader();
    }
  };

  const runFile: CommonJsHost['runFile'] = (module, path, content) => {
    if (content === undefined && layout.originOf(path) === 'shared') {
      module.exports = graph.requireRecord(graph.recordFor({ kind: 'shared', id: path, path }), path);
      return;
    }
    if (
      content === undefined &&
      isAsset(path, '', settings.adopted?.assets) &&
      !transforms?.makesModuleOf(path, path)
    ) {
      module.exports = loadAsset(path, '', settings.root, settings.adopted).exports;
      return;
    }
    const isOwnText = content === undefined || content === compiler.peek(path)?.source;
    const compiled = isOwnText ? compiler.compile(path) : compiler.compileText(path, content);
    const { shape } = compiled.transformed;
    if (shape.syntax === 'script') {
      if (shape.earlyImports) graph.hasMocks = true;
      const run = (compiled.factory as ScriptFactory)(new ModuleHandle(graph, path));
      run.call(module.exports, module.exports, graph.commonJs.createRequire(module), module, path, module.path);
      return;
    }
    const record = graph.recordToRequire(compiled, module, isOwnText);
    const exports = graph.requireRecord(record, path);
    if (record.cacheEntry !== module) module.exports = exports;
  };

  return {
    intercept(request, parent) {
      const mock = graph.interceptor?.find(request, importerOf(parent), 'require');
      return mock && { exports: graph.requireRecord(mock, request) };
    },
    resolveRequest,
    requireTarget: (target, request) => graph.requireRecord(graph.recordFor(target), request),
    runFile,
    freezesCache: () => graph.rules.freezesCache === true,
    readSource: readText,
    readJson,
  };
}
