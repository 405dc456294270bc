import type { Scope } from '../../../scope/scope.ts';
import type { StepExecutor } from '../../../suite/step-executor.ts';
import type { SuiteNode } from '../../../suite/tree.ts';
import { nodeOf, titlesOf } from '../attempt.ts';
import { currentFile } from '../file.ts';
import { executorOf } from '../kernel.ts';
import type { CompatOptions } from '../options.ts';

export interface SuiteTask {
  readonly type: 'suite';
  readonly name: string;
  readonly suite: SuiteTask | undefined;
}

interface FileTask {
  readonly type: 'suite';
  readonly name: string;
  readonly filepath: string;
  readonly projectName: string | undefined;
}

/** The part of Vitest's description of a test that tests read. */
export interface Task {
  readonly type: 'test';
  readonly id: string;
  readonly name: string;
  readonly fullName: string;
  readonly fullTestName: string;
  readonly suite: SuiteTask | undefined;
  readonly file: FileTask;
  readonly mode: 'run';
  readonly timeout: number;
  readonly tags: readonly string[];
  readonly meta: Record<string, unknown>;
  readonly result: {
    readonly state: 'pass' | 'fail' | 'skip';
    readonly errors?: readonly { message: string }[];
    readonly retryCount?: number;
    readonly repeatCount?: number;
  };
}

function fileTask(): FileTask {
  const { name, path, suite } = currentFile('task');
  return { type: 'suite', name, filepath: path, projectName: suite?.projectName };
}

function suiteTask({ name, lineage }: SuiteNode): SuiteTask | undefined {
  const parent = lineage.at(-2);
  return parent && { type: 'suite', name, suite: suiteTask(parent) };
}

/** What the hooks of a whole suite get. Outside any `describe`, the suite is the file. */
export function describeSuite(suite: SuiteNode): SuiteTask {
  const file = fileTask();
  const task = suiteTask(suite) ?? { suite: undefined, ...file };
  return Object.assign(task, { file, meta: { ...(suite.options as CompatOptions).meta } });
}

export function taskOf(scope: Scope): Task {
  const node = nodeOf(scope);
  const executor = executorOf(scope) as StepExecutor;
  const file = currentFile('task');
  const fullTestName = titlesOf(node).join(' > ');
  const declared: CompatOptions[] = [...node.suite.lineage, node].map(({ options }) => options);
  return {
    type: 'test',
    id: executor.entry.id,
    name: node.name,
    fullName: `${file.name} > ${fullTestName}`,
    fullTestName,
    suite: suiteTask(node.suite),
    file: fileTask(),
    mode: 'run',
    timeout: declared.findLast(({ timeout }) => timeout !== undefined)?.timeout ?? file.config.timeout,
    tags: [...new Set(declared.flatMap(({ tags }) => tags ?? []))],
    meta: Object.assign({}, ...declared.map(({ meta }) => meta)),
    get result(): Task['result'] {
      if (scope.failures.length > 0) return { state: 'fail', errors: scope.failures, ...node.rounds };
      return { state: executor.skipped ? 'skip' : 'pass', ...node.rounds };
    },
  };
}
