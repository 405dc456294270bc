// `node:module` for one test file. It takes the same steps as Node's, each through the same replaceable member, so that
// tools which hook them work. Their hooks end with the file, as the class does.
import NodeModule, { isBuiltin } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { distDir, requireOwn } from '../../system/install.ts';
import { createRequire, modulePathsOf, type Requirer, type ResolveOptions } from '../resolve/node-resolution.ts';
import type { Target } from '../resolve/resolver.ts';

export interface CommonJsModule extends Requirer {
  id: string;
  path: string;
  filename: string | null;
  exports: unknown;
  loaded: boolean;
  children: CommonJsModule[];
  paths?: string[];
  require(id: string): unknown;
  load(filename: string): void;
  _compile(content: string, filename: string): unknown;
}

type Parent = CommonJsModule | null | undefined;
type Extension = (module: CommonJsModule, filename: string) => void;

export interface ModuleClass {
  new (id?: string, parent?: Parent): CommonJsModule;
  readonly prototype: CommonJsModule;
  _cache: Record<string, CommonJsModule | undefined>;
  _extensions: Record<string, Extension | undefined>;
  _load(request: string, parent?: Parent, isMain?: boolean): unknown;
  _resolveFilename(request: string, parent?: Parent, isMain?: boolean, options?: ResolveOptions): string;
  _nodeModulePaths(folder: string): string[];
  wrapper: [string, string];
  wrap(script: string): string;
}

/** What `require` needs of the file's other modules. */
export interface CommonJsHost {
  /** What stands in for a request, if anything does. */
  intercept(request: string, parent: Parent): { readonly exports: unknown } | undefined;
  resolveRequest(request: string, parent: Parent, options?: ResolveOptions): Target;
  /** The exports of what is no plain file: a built-in, the runner, a specifier with a query. */
  requireTarget(target: Target, request: string): unknown;
  /** Runs the file as `module`. `content` replaces its text. */
  runFile(module: CommonJsModule, filename: string, content?: string): void;
  freezesCache(): boolean;
  readSource(filename: string): string;
  readJson(filename: string): unknown;
}

const SOURCE_EXTENSIONS = ['.js', '.ts', '.tsx', '.mts', '.cts', '.jsx'];
const WRAPPER = ['(function (exports, require, module, __filename, __dirname) { ', '\n});'] as const;

const IGNORES_CHANGES: ProxyHandler<object> = {
  set: () => true,
  deleteProperty: () => true,
  defineProperty: () => true,
};

/** The CommonJS modules of one test file. */
export class CommonJs {
  readonly Module: ModuleClass;
  /** `require.main`. */
  main: CommonJsModule;
  readonly #host: CommonJsHost;
  readonly #frozenCache: object;
  readonly #original: Pick<ModuleClass, '_load' | '_resolveFilename' | '_extensions'> &
    Pick<CommonJsModule, 'require' | '_compile'>;

  constructor(host: CommonJsHost) {
    this.#host = host;
    this.Module = this.#createClass();
    this.#frozenCache = new Proxy(this.Module._cache, IGNORES_CHANGES);
    const { _load, _resolveFilename, _extensions, prototype } = this.Module;
    const { require, _compile } = prototype;
    this.#original = { _load, _resolveFilename, _extensions: { ..._extensions }, require, _compile };
    this.main = Object.assign(this.createModule(join(distDir, 'tmock.cjs'), null), { id: '.', loaded: true });
  }

  /** A module that is not in the cache, and has not run. */
  createModule(filename: string, parent: Parent): CommonJsModule {
    const module = new this.Module(filename, parent);
    module.filename = filename;
    module.paths = this.Module._nodeModulePaths(module.path);
    return module;
  }

  createRequire(module: CommonJsModule): NodeJS.Require {
    const { Module } = this;
    const require = (id: string): unknown => module.require(id);
    const resolve = (request: string, options?: ResolveOptions): string =>
      Module._resolveFilename(request, module, false, options);
    resolve.paths = (request: string): string[] | null => createRequire(module.filename ?? '').resolve.paths(request);
    require.resolve = resolve;
    require.main = this.main;
    require.extensions = Module._extensions;
    require.cache = this.#host.freezesCache() ? this.#frozenCache : Module._cache;
    return require as unknown as NodeJS.Require;
  }

  createRequireAt(from: string | URL): NodeJS.Require {
    // Node refuses what is no absolute path or file URL.
    createRequire(from);
    const named = String(from).startsWith('file:') ? fileURLToPath(from) : String(from);
    return this.createRequire(this.createModule(/[\\/]$/.test(named) ? join(named, 'noop.js') : named, undefined));
  }

  /** The file's module from the cache, where it is first put and run if it is not there. */
  loadFile(filename: string, parent: Parent, isMain = false): CommonJsModule {
    const { _cache: cache } = this.Module;
    const cached = cache[filename];
    if (cached) {
      if (parent?.children && !parent.children.includes(cached)) parent.children.push(cached);
      return cached;
    }
    const module = new this.Module(filename, parent);
    if (isMain) this.main = module;
    cache[filename] = module;
    let threw = true;
    try {
      module.load(filename);
      threw = false;
    } finally {
      // Not in a `catch`, where a debugger would take the error for handled.
      if (threw) {
        delete cache[filename];
        if (parent?.children?.includes(module)) parent.children.splice(parent.children.indexOf(module), 1);
      }
    }
    return module;
  }

  /** Whether a tool has replaced a step of `require`, for all modules or for this one. */
  isHooked(module: CommonJsModule): boolean {
    const { _load, _resolveFilename, _extensions } = this.Module;
    const original = this.#original;
    if (module.require !== original.require || module._compile !== original._compile) return true;
    if (_load !== original._load || _resolveFilename !== original._resolveFilename) return true;
    for (const extension in _extensions) if (_extensions[extension] !== original._extensions[extension]) return true;
    return false;
  }

  #load(request: string, parent: Parent, isMain?: boolean): unknown {
    const standIn = this.#host.intercept(request, parent);
    if (standIn) return standIn.exports;
    const { Module } = this;
    const isHooked = Module._resolveFilename !== this.#original._resolveFilename;
    const name = isHooked ? Module._resolveFilename(request, parent, isMain) : request;
    // A hook may name a file that exists only in the cache, and the cache may stand in for a built-in.
    if (Module._cache[name] && !name.startsWith('node:')) return this.loadFile(name, parent).exports;
    // Node has an error of its own for a built-in that it lacks.
    if (name.startsWith('node:') && !isBuiltin(name)) return requireOwn(name);
    const target = this.#resolve(name, parent);
    if ('path' in target && target.id === target.path) return this.loadFile(target.path, parent, isMain).exports;
    return this.#host.requireTarget(target, request);
  }

  #resolve(request: string, parent: Parent, options?: ResolveOptions): Target {
    try {
      return this.#host.resolveRequest(request, parent, options);
    } catch (error) {
      for (const extension in this.Module._extensions)
        try {
          if (!this.#original._extensions[extension])
            return this.#host.resolveRequest(request + extension, parent, options);
        } catch {
          // The first error says more.
        }
      throw error;
    }
  }

  #filenameOf(request: string, parent: Parent, options?: ResolveOptions): string {
    if (isBuiltin(request)) return request;
    const target = this.#resolve(request, parent, options);
    if (target.kind === 'provided') return join(distDir, request === 'tmock' ? 'index.cjs' : 'compat.cjs');
    return 'path' in target ? target.path : target.id;
  }

  /** The handler of the longest extension that has one. */
  #extensionFor(filename: string): Extension {
    const name = basename(filename);
    const { _extensions: extensions } = this.Module;
    for (let dot = name.indexOf('.', 1); dot > 0; dot = name.indexOf('.', dot + 1)) {
      const handler = extensions[name.slice(dot)];
      if (handler) return handler;
    }
    return extensions['.js'] as Extension;
  }

  #createExtensions(): Record<string, Extension> {
    const host = this.#host;
    const source: Extension = (module, filename) => {
      const isAsItIs = module._compile === this.#original._compile && this.Module.wrap('') === WRAPPER.join('');
      if (isAsItIs) host.runFile(module, filename);
      else module._compile(host.readSource(filename), filename);
    };
    return Object.assign(Object.create(null), {
      ...Object.fromEntries(SOURCE_EXTENSIONS.map((extension) => [extension, source])),
      '.json': (module, filename) => {
        module.exports = host.readJson(filename);
      },
      '.node': (module, filename) => host.runFile(module, filename),
    } satisfies Record<string, Extension>);
  }

  /** A changed wrapper runs around the file's own text, which must therefore be plain JavaScript. */
  #compile(module: CommonJsModule, content: string, filename: string): void {
    const isWrapped = this.Module.wrap('') !== WRAPPER.join('');
    const names = 'exports, require, module, __filename, __dirname';
    const wrapped = (): string => `${this.Module.wrap(content).replace(/;\s*$/, '')}.call(this, ${names});`;
    this.#host.runFile(module, filename, isWrapped ? wrapped() : content);
  }

  #createClass(): ModuleClass {
    const owner = this;
    class Module implements CommonJsModule {
      id: string;
      path: string;
      exports: unknown = {};
      filename: string | null = null;
      loaded = false;
      children: CommonJsModule[] = [];
      paths: string[] | undefined;
      #parent: Parent;

      constructor(id = '', parent?: Parent) {
        this.id = id;
        this.path = dirname(id);
        this.#parent = parent;
        parent?.children?.push(this);
      }

      get parent(): Parent {
        return this.#parent;
      }

      set parent(parent: Parent) {
        this.#parent = parent;
      }

      get isPreloading(): boolean {
        return false;
      }

      require(id: string): unknown {
        // Node's own `require` has the errors for these.
        if (typeof id !== 'string' || id === '') return requireOwn(id);
        return owner.Module._load(id, this, false);
      }

      load(filename: string): void {
        this.filename = filename;
        this.paths = owner.Module._nodeModulePaths(dirname(filename));
        owner.#extensionFor(filename)(this, filename);
        this.loaded = true;
      }

      _compile(content: string, filename: string): void {
        owner.#compile(this, content, filename);
      }
    }
    const statics = {
      Module,
      _cache: Object.create(null),
      _extensions: this.#createExtensions(),
      _load: (request: string, parent: Parent, isMain?: boolean) => this.#load(request, parent, isMain),
      _resolveFilename: (request: string, parent: Parent, _isMain?: boolean, options?: ResolveOptions) =>
        this.#filenameOf(request, parent, options),
      _nodeModulePaths: (folder: string) => [...modulePathsOf(folder)],
      createRequire: (from: string | URL) => this.createRequireAt(from),
      wrapper: [...WRAPPER],
      wrap: (script: string) => this.Module.wrapper[0] + script + this.Module.wrapper[1],
    };
    return Object.assign(Module, NodeModule, statics) as unknown as ModuleClass;
  }
}
