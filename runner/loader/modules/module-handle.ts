import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { LOADER } from '../compile/generated-names.ts';
import { markNamespace, type Namespace } from '../interop.ts';

export interface HandleHost {
  import(specifier: string, importer: string): Promise<Namespace>;
  resolveToUrl(specifier: string, importer: string): string;
  /** The namespace of the file's ES module, once it has run. */
  evaluatedNamespaceOf(path: string): Namespace | undefined;
  /** What a file's `import.meta` has beyond Node's. */
  moreMetaOf(path: string): object | undefined;
}

/** What compiled code has of the loader. */
export class ModuleHandle {
  namespace: Namespace | undefined;
  readonly #host: HandleHost;
  readonly #path: string;
  readonly #query: string;
  #meta: object | undefined;

  constructor(host: HandleHost, path: string, query = '') {
    this.#host = host;
    this.#path = path;
    this.#query = query;
  }

  get meta(): object {
    const path = this.#path;
    if (this.#meta) return this.#meta;
    this.#meta = Object.assign(Object.create(null) as object, {
      dirname: dirname(path),
      filename: path,
      resolve: (specifier: string) => this.#host.resolveToUrl(String(specifier), path),
      url: pathToFileURL(path).href + this.#query,
      ...this.#host.moreMetaOf(path),
    });
    return this.#meta;
  }

  get evaluatedNamespace(): Namespace | undefined {
    return this.#host.evaluatedNamespaceOf(this.#path);
  }

  /** The target of an assignment to an import. */
  set constant(_value: unknown) {
    throw new TypeError('Assignment to constant variable.');
  }

  /** `Function`, for text in which `import()` has been pointed at the loader. */
  get Function(): unknown {
    const handle = this;
    return function createFunction(...texts: string[]): unknown {
      const body = texts.pop();
      return Function(LOADER, `return function anonymous(${texts.join()}\n) {\n${body}\n}`)(handle);
    };
  }

  export(namespace: Namespace): void {
    this.namespace = markNamespace(namespace);
  }

  nameDefault(declared: object): void {
    Object.defineProperty(declared, 'name', { value: 'default' });
  }

  refuseEarlyDefault(): never {
    throw new ReferenceError("Cannot access 'default' before initialization");
  }

  import(specifier: unknown): Promise<Namespace> {
    try {
      return this.#host.import(`${specifier}`, this.#path);
    } catch (error) {
      return Promise.reject(error);
    }
  }
}
