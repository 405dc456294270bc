import type { Profiler, Session } from 'node:inspector';
import { fileURLToPath } from 'node:url';
import type { CompiledModule } from '../loader/compile/compiled-module.ts';
import type { Loader } from '../loader/modules/loader.ts';
import type { ScriptCounts, ScriptText } from '../protocol.ts';
import { hashedName } from '../system/checksummed-file.ts';
import { distDir, requireOwn } from '../system/install.ts';
import { isWithin } from '../system/paths.ts';
import { readText } from '../system/text.ts';

interface KnownScript {
  readonly id: string;
  readonly text: ScriptText;
}

/** Reads V8's counters. Make it before any file of the project is compiled: only later code counts its blocks. */
export class CoverageProbe {
  readonly #session: Session;
  /** By V8's id. Null for a script that is not the project's. */
  readonly #scripts = new Map<string, KnownScript | null>();
  /** The ids whose text each run has been sent. A run has a loader of its own. */
  readonly #sent = new WeakMap<Loader, Set<string>>();

  constructor() {
    const inspector = requireOwn('node:inspector') as typeof import('node:inspector');
    this.#session = new inspector.Session();
    this.#session.connect();
    this.#ask('Profiler.enable');
    this.#ask('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
  }

  /** What has run since the last call. */
  take(loader: Loader, testFiles: ReadonlySet<string>): ScriptCounts[] {
    const sent = this.#sent.get(loader) ?? new Set();
    this.#sent.set(loader, sent);
    const { result } = this.#ask('Profiler.takePreciseCoverage') as Profiler.TakePreciseCoverageReturnType;
    return result.flatMap((script) => {
      const known = this.#identify(script, loader, testFiles);
      if (!known) return [];
      const text = sent.has(known.id) ? undefined : known.text;
      sent.add(known.id);
      return { id: known.id, functions: script.functions, text };
    });
  }

  #identify(script: Profiler.ScriptCoverage, loader: Loader, testFiles: ReadonlySet<string>): KnownScript | null {
    let known = this.#scripts.get(script.scriptId);
    if (known === undefined) known = withId(textOf(script, loader, testFiles));
    else if (known) {
      // V8 uses a script again for the same code, and a change to a comment or a type leaves the code the same.
      const module = loader.compiler.peek(known.text.path);
      if (module?.transformed.code === known.text.code && module.source !== known.text.source)
        known = withId(compiledText(module));
    }
    this.#scripts.set(script.scriptId, known);
    return known;
  }

  /** A session with its own thread answers at once. */
  #ask(method: string, parameters: object = {}): unknown {
    let answer: unknown;
    let failure: Error | null = null;
    this.#session.post(method, parameters, (error, result) => {
      [failure, answer] = [error, result];
    });
    if (failure) throw failure;
    return answer;
  }
}

/** When V8 first reports a script, its first range spans all of it. That tells the loader's code from any other. */
function textOf(
  { url, functions }: Profiler.ScriptCoverage,
  loader: Loader,
  testFiles: ReadonlySet<string>,
): ScriptText | undefined {
  const length = functions[0]?.ranges[0]?.endOffset;
  try {
    const path = url.startsWith('file:') ? fileURLToPath(url) : url;
    if (url.startsWith('node:') || testFiles.has(path)) return undefined;
    if (loader.layout.isInPackage(path) || isWithin(distDir, path)) return undefined;
    const module = loader.compiler.peek(path);
    if (module && module.transformed.code.length === length) return compiledText(module);
    // A package has had Node load a file of the project.
    const source = readText(path);
    return source.length === length ? { path, source, code: source } : undefined;
  } catch {
    // The script has no file: it came from `eval` or `vm`.
    return undefined;
  }
}

function compiledText({ path, source, transformed }: CompiledModule): ScriptText {
  return { path, source, code: transformed.code, mapping: transformed.mapping() };
}

function withId(text: ScriptText | undefined): KnownScript | null {
  return text ? { id: `${hashedName(text.code)} ${hashedName(text.source)} ${text.path}`, text } : null;
}
