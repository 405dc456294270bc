import { join } from 'node:path';
import { hashedName } from '../system/checksummed-file.ts';
import { toPosix } from '../system/paths.ts';
import type {
  Found,
  Output,
  Pipeline,
  Question,
  RecordShelf,
  Subject,
  TransformAnswer,
  TransformFailure,
  TransformRequest,
} from '../system/pipeline.ts';
import { isFile } from '../system/real-fs.ts';
import { readText } from '../system/text.ts';
import { pointAt } from './errors.ts';
import { readRecord, type TransformRecord, topicOf } from './transform-records.ts';

const JAVASCRIPT = /\.([cm]?js|json)$/;

export interface TransformsHost {
  /** Blocks until the answer has come. */
  ask(request: TransformRequest): TransformAnswer;
  isProjects(path: string): boolean;
}

interface Known {
  readonly subject: Subject;
  readonly record: TransformRecord;
}

/** What holds for the test files that have a DOM, or for the others. */
interface Side {
  /** By path. Null for a file that the tools are not given. */
  readonly files: Map<string, Known | null>;
  /** By id: virtual modules, and files with a query. */
  readonly generated: Map<string, Found & { readonly path: string }>;
}

function errorOf({ message, place }: TransformFailure): Error {
  const error = new Error(message);
  if (place) return pointAt(error, place);
  error.stack = `Error: ${message}`;
  return error;
}

/** A worker's view of the project's own plug-ins or transformers: from the cache, or else from the service. */
export class ProjectTransforms {
  /** Whether the running test file has a DOM. */
  hasDom = false;
  readonly #host: TransformsHost;
  readonly #patterns: RegExp[];
  readonly #ignored: RegExp[];
  readonly #sides = [false, true].map((): Side => ({ files: new Map(), generated: new Map() }));
  /** The project's files that any output may depend on. */
  #watched: readonly string[] = [];
  #onWatched: ((path: string) => void) | undefined;
  #opened: { readonly shelf: RecordShelf | undefined } | undefined;

  constructor(
    readonly pipeline: Pipeline,
    host: TransformsHost,
  ) {
    this.#host = host;
    this.#patterns = pipeline.patterns.map((source) => new RegExp(source));
    this.#ignored = pipeline.ignored.map((source) => new RegExp(source));
  }

  /** Tells `listener` of the project's files that the tools have read, now and whenever there may be more. */
  reportWatched(listener: (path: string) => void): void {
    this.#onWatched = listener;
    for (const path of this.#watched) listener(path);
  }

  /** Undefined if the tools leave the file to the loader. */
  outputOf(path: string, source: string): Output | undefined {
    if (!this.#isGiven(path, source)) {
      this.#side.files.set(path, null);
      return undefined;
    }
    const known = this.#know(path, source);
    return this.#answer(known, { type: 'transform', subject: known.subject }) as Output | undefined;
  }

  /** The module with this id, if it is no plain file and the tools have made it. */
  generated(id: string): { readonly path: string; readonly output: Output } | undefined {
    const found = this.#side.generated.get(id);
    if (found?.failure) throw errorOf(found.failure);
    return found?.output && { path: found.path, output: found.output };
  }

  /** Whether the tools make a module of what the loader would take for an asset or for data. */
  makesModuleOf(id: string, path: string): boolean {
    if (id !== path) return this.generated(id) !== undefined;
    return this.#isGiven(path, '') && this.outputOf(path, readText(path)) !== undefined;
  }

  /** What a bundler finds for an import in a module that it has compiled. */
  find(specifier: string, importer: string): { id: string; path: string; isFallback?: boolean } | undefined {
    const known = this.pipeline.kind === 'bundler' ? this.#side.files.get(importer) : undefined;
    if (!known) return undefined;
    const question = { type: 'resolve', subject: known.subject, specifier } as const;
    const found = this.#answer(known, question) as Found | undefined;
    // Not every tool reads the disk in a way that can be followed, so the file may have gone unnoticed.
    if (!found || (found.path !== undefined && !isFile(found.path))) return undefined;
    const path = found.path ?? this.#virtualPath(found.query);
    const id = found.path === undefined ? path : path + found.query;
    if (found.output || found.failure) {
      this.#side.generated.set(id, { ...found, path });
      if (found.path === undefined) this.#know(path, `${found.query}\n${found.output?.code}`);
      else if (!this.#side.files.get(path)) this.#know(path, readText(path));
    }
    return { id, path, isFallback: found.isFallback };
  }

  get #side(): Side {
    return this.#sides[Number(this.hasDom)] as Side;
  }

  /** Here no report counts it, and with this extension the project's rules and mocks hold for its imports. */
  #virtualPath(id: string): string {
    const name = id.replace(/[^\w.-]+/g, '-').slice(-60);
    return join(this.pipeline.folder, 'node_modules', '.virtual', `${hashedName(id)}-${name}.ts`);
  }

  #isGiven(path: string, source: string): boolean {
    const { kind, marker } = this.pipeline;
    if (kind === 'bundler' ? !this.#host.isProjects(path) && JAVASCRIPT.test(path) : path.endsWith('.json'))
      return false;
    const matches = (expression: RegExp): boolean => expression.test(toPosix(path));
    if (this.#ignored.some(matches)) return false;
    return this.#patterns.some(matches) || (marker !== undefined && source.includes(marker));
  }

  #know(path: string, source: string): Known {
    const { files } = this.#side;
    let known = files.get(path);
    if (known?.subject.source !== source) {
      this.#opened ??= { shelf: this.#ask({ type: 'open' }) as RecordShelf | undefined };
      const subject = { path, source, hasDom: this.hasDom };
      known = { subject, record: readRecord(this.#opened.shelf, subject) };
      files.set(path, known);
    }
    return known;
  }

  #answer({ record }: Known, question: Question): unknown {
    const topic = topicOf(question);
    if (!record.has(topic)) record.set(topic, this.#ask(question));
    return record.get(topic);
  }

  #ask(question: Question): unknown {
    const { value, failure, watched } = this.#host.ask({ pipeline: this.pipeline, question });
    this.#watched = watched ?? this.#watched;
    if (this.#onWatched) this.reportWatched(this.#onWatched);
    if (failure) throw errorOf(failure);
    return value;
  }
}
