import Module from 'node:module';
import { fileURLToPath } from 'node:url';
import { originalText } from '../loader/compile/generated-names.ts';
import type { Registry } from '../loader/modules/registry.ts';
import { createRequire } from '../loader/resolve/node-resolution.ts';
import { requireOwn } from '../system/install.ts';

const { syncBuiltinESMExports } = Module;
const TYPESCRIPT_AND_JSX = ['.ts', '.tsx', '.mts', '.cts', '.jsx'];

/** Has the text of a function be what its file says, and not what the loader made of that. */
export function showOriginalFunctionText(): void {
  const { toString: realText } = Function.prototype;
  const methods = {
    toString(this: unknown): string {
      return originalText(realText.call(this === methods.toString ? realText : this));
    },
  };
  Function.prototype.toString = methods.toString;
}

/** Leads Node's own loader, which serves shared packages, back to the running file's instances of the project's files. */
export class NodeLoaderBridge {
  /** Node's entries for those instances. */
  readonly #lent: NodeJS.Module[] = [];

  /** `registry` gives the running file's. `onNodeImport` hears that Node has imported a module, which it never forgets. */
  constructor(registry: () => Registry, onNodeImport: () => void) {
    const { emitWarning } = process;
    // Node calls that use of its loader experimental, and its warning is the only sign of it.
    process.emitWarning = (warning, ...rest: unknown[]) => {
      if (String(warning).startsWith('vm.USE_MAIN_CONTEXT_DEFAULT_LOADER')) onNodeImport();
      else Reflect.apply(emitWarning, process, [warning, ...rest]);
    };
    const isProjects = (path: string): boolean => registry().loader.layout.originOf(path) === 'project';
    Module.createRequire = (from) => {
      const native = createRequire(from);
      const path = String(from).startsWith('file:') ? fileURLToPath(from) : String(from);
      // Only the loader's own modules can be sure to end with the file.
      const isLoaders = isProjects(path) || registry().loader.compiler.peek(path) !== undefined;
      return isLoaders ? registry().commonJs.createRequireAt(from) : native;
    };
    Module.syncBuiltinESMExports = () => {
      syncBuiltinESMExports();
      registry().syncBuiltinExports();
    };
    for (const extension of ['.js', '.json', ...TYPESCRIPT_AND_JSX]) {
      const ofNode = requireOwn.extensions[extension];
      requireOwn.extensions[extension] = (module, path) => {
        if (ofNode && !isProjects(path)) return ofNode(module, path);
        module.exports = registry().require(path, path);
        this.#lent.push(module);
      };
    }
  }

  /** Call when a file has ended. */
  forgetInstances(): void {
    for (const module of this.#lent.splice(0)) {
      delete requireOwn.cache[module.filename];
      // It stays among the children of the module that asked for it.
      module.exports = undefined;
    }
  }
}
