import type { Profiler } from 'node:inspector';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Loader } from '../../loader/modules/loader.ts';
import type { ScriptText } from '../../protocol.ts';
import { requireOwn } from '../../system/install.ts';
import { namesInFolder, rmSync, statOf, withRealFs } from '../../system/real-fs.ts';
import { readJson } from '../../system/text.ts';
import { type CachedSourceMap, foreignText, projectPathOf } from './script-text.ts';

/** Node passes it on even to a child that is given an `env` of its own. */
const VARIABLE = 'NODE_V8_COVERAGE';
const { env } = process;

/** What Node writes when a process or a thread ends. */
interface Written {
  readonly result?: Profiler.ScriptCoverage[];
  readonly 'source-map-cache'?: Record<string, CachedSourceMap>;
}

function setVariable(value: string | undefined): void {
  if (value === undefined) delete env[VARIABLE];
  else env[VARIABLE] = value;
}

function readWritten(path: string): Written {
  try {
    return readJson(path) as Written;
  } catch {
    // The child was killed as it wrote.
    return {};
  }
}

/** The counts of the processes that tests start. The folder is made by the first of them to write. */
export class ChildCoverage {
  readonly #folder: string;
  readonly #inherited = env[VARIABLE];

  constructor(tempDir: string = tmpdir()) {
    const { randomUUID } = requireOwn('node:crypto') as typeof import('node:crypto');
    this.#folder = join(tempDir, `tmock-coverage-${randomUUID()}`);
  }

  start(): void {
    setVariable(this.#folder);
  }

  stop(): void {
    setVariable(this.#inherited);
  }

  /** Runs the runner's own work, whose children are not a test's. */
  ignoring<T>(work: () => T): T {
    const before = env[VARIABLE];
    this.stop();
    try {
      return work();
    } finally {
      setVariable(before);
    }
  }

  /** What the children that have ended since the last call ran of the project's files. */
  take(loader: Loader): { text: ScriptText; functions: Profiler.FunctionCoverage[] }[] {
    if (!statOf(this.#folder)) return [];
    const scripts = namesInFolder(this.#folder).flatMap((name) => {
      const { result = [], 'source-map-cache': maps } = readWritten(join(this.#folder, name));
      return result.flatMap((script) => {
        const path = projectPathOf(script.url, loader);
        const text = path && foreignText(path, script, maps?.[script.url]);
        return text ? { text, functions: script.functions } : [];
      });
    });
    withRealFs(() => rmSync(this.#folder, { recursive: true, force: true, maxRetries: 3 }));
    return scripts;
  }
}
