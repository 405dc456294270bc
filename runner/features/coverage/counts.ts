import type { Profiler } from 'node:inspector';
import type { ScriptCounts, ScriptText } from '../../protocol.ts';
import { loadBuiltLibrary } from '../../system/install.ts';

type Functions = Profiler.FunctionCoverage[];

interface Merger {
  mergeScriptCovs(scripts: Profiler.ScriptCoverage[]): Profiler.ScriptCoverage;
}

/** Takes are merged this many at a time, which is quicker than one by one and still bounds the memory. */
const BATCH = 16;

function merge(takes: readonly Functions[]): Functions {
  const scripts = takes.map((functions) => ({ scriptId: '', url: '', functions }));
  return loadBuiltLibrary<Merger>('@bcoe/v8-coverage').mergeScriptCovs(scripts).functions;
}

/** The sum of what all workers counted. A file has several scripts if it changed, or if a child ran it too. */
export class Counts {
  readonly #byId = new Map<string, { text: ScriptText; takes: Functions[] }>();
  readonly #idsByPath = new Map<string, string[]>();

  add(scripts: readonly ScriptCounts[]): void {
    for (const { id, functions, text } of scripts) {
      if (text && !this.#byId.has(id)) {
        this.#byId.set(id, { text, takes: [] });
        this.#idsByPath.set(text.path, [...(this.#idsByPath.get(text.path) ?? []), id]);
      }
      const script = this.#byId.get(id);
      if (script && script.takes.push(functions) >= BATCH) script.takes = [merge(script.takes)];
    }
  }

  /** The files of which any code ran. */
  get paths(): string[] {
    return [...this.#idsByPath.keys()];
  }

  scriptsOf(path: string): { text: ScriptText; functions: Functions }[] {
    const scripts = (this.#idsByPath.get(path) ?? []).flatMap((id) => this.#byId.get(id) ?? []);
    return scripts.map(({ text, takes }) => ({ text, functions: merge(takes) }));
  }
}
