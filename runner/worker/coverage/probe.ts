import type { Profiler, Session } from 'node:inspector';
import type { CompiledModule } from '../../loader/compile/compiled-module.ts';
import type { Loader } from '../../loader/modules/loader.ts';
import type { ScriptCounts, ScriptText } from '../../protocol.ts';
import type { Settings } from '../../settings/settings.ts';
import { requireOwn } from '../../system/install.ts';
import { ChildCoverage } from './children.ts';
import { compiledText, foreignText, hookedText, idOf, lengthOf, projectPathOf } from './script-text.ts';

/**
 * V8 reports on packages too, and cannot be told not to. Past this many functions, reading the counters costs about as
 * much as a test file, so they are left to add up over several.
 */
const MANY_FUNCTIONS = 3000;
/** Well below the number of files after which the compiler forgets a module. */
const MOST_FILES_HELD = 8;

interface KnownScript {
  readonly id: string;
  readonly text: ScriptText;
}

function withId(text: ScriptText | undefined): KnownScript | null {
  return text ? { id: idOf(text), text } : null;
}

/** Reads V8's counters. Make it before any file of the project is compiled: only later code counts its blocks. */
export class CoverageProbe {
  readonly children: ChildCoverage;
  readonly #session: Session;
  readonly #send: (scripts: ScriptCounts[]) => void;
  /** By V8's id. Null for a script that is not the project's. */
  readonly #scripts = new Map<string, KnownScript | null>();
  /** The ids whose text each run has been sent. A run has a loader of its own. */
  readonly #sent = new WeakMap<Loader, Set<string>>();
  /** What has run since the counters were last read. */
  #held: { readonly loader: Loader; readonly testFiles: Set<string>; jobs: number } | undefined;
  #isCostly = false;

  constructor({ tempDir }: Settings, send: (scripts: ScriptCounts[]) => void) {
    const inspector = requireOwn('node:inspector') as typeof import('node:inspector');
    this.children = new ChildCoverage(tempDir);
    this.#send = send;
    this.#session = new inspector.Session();
    this.#session.connect();
    this.#ask('Profiler.enable');
    this.#ask('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
  }

  startJob(loader: Loader, { coverage }: Settings): void {
    if (this.#held?.loader !== loader) this.flush();
    this.#held ??= { loader, testFiles: new Set(), jobs: 0 };
    if (coverage.children !== false) this.children.start();
  }

  /** Sends the job's counts, unless they are costly and the worker `goesOn`. Returns whether it holds any back. */
  endJob(testFiles: Iterable<string>, goesOn: boolean): boolean {
    const held = this.#held;
    if (!held) return false;
    for (const path of testFiles) held.testFiles.add(path);
    // A bundler's modules are forgotten whenever the next file has another environment.
    const mayWait = goesOn && held.loader.transforms?.pipeline.kind !== 'bundler';
    if (mayWait && this.#isCostly && ++held.jobs < MOST_FILES_HELD) return true;
    this.flush();
    return false;
  }

  /** Sends what has run since the last time. */
  flush(): void {
    if (!this.#held) return;
    const { loader, testFiles } = this.#held;
    this.#held = undefined;
    const sent = this.#sent.get(loader) ?? new Set();
    this.#sent.set(loader, sent);
    const countsOf = (known: KnownScript | null, functions: Profiler.FunctionCoverage[]): ScriptCounts[] => {
      if (!known) return [];
      const text = sent.has(known.id) ? undefined : known.text;
      sent.add(known.id);
      return [{ id: known.id, functions, text }];
    };
    const { result } = this.#ask('Profiler.takePreciseCoverage') as Profiler.TakePreciseCoverageReturnType;
    this.#isCostly = result.reduce((sum, { functions }) => sum + functions.length, 0) > MANY_FUNCTIONS;
    this.#send([
      ...result.flatMap((script) => countsOf(this.#identify(script, loader, testFiles), script.functions)),
      ...this.children.take(loader).flatMap(({ text, functions }) => countsOf(withId(text), functions)),
    ]);
  }

  #identify(script: Profiler.ScriptCoverage, loader: Loader, testFiles: ReadonlySet<string>): KnownScript | null {
    let known = this.#scripts.get(script.scriptId);
    if (known === undefined) known = withId(textOf(script, loader, testFiles));
    else if (known) {
      // V8 uses a script again for the same code, and a change to a comment or a type leaves the code the same.
      const module = loader.compiler.peek(known.text.path);
      if (module && module.transformed.code === known.text.compiled?.code && module.source !== known.text.source)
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

/** A script's length tells the loader's code from any other. */
function textOf(
  script: Profiler.ScriptCoverage,
  loader: Loader,
  testFiles: ReadonlySet<string>,
): ScriptText | undefined {
  const path = projectPathOf(script.url, loader);
  if (!path || testFiles.has(path)) return undefined;
  const isIt = (module: CompiledModule | undefined): module is CompiledModule =>
    module !== undefined && module.transformed.code.length === lengthOf(script);
  const [module, hooked] = [loader.compiler.peek(path), loader.compiler.hooked.get(path)];
  if (isIt(module)) return compiledText(module);
  return isIt(hooked) ? hookedText(hooked) : foreignText(path, script);
}
