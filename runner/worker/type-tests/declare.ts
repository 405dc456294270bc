import { recordFailure } from '../../../src/scope/failure.ts';
import { realSetTimeout } from '../../../src/scope/real-time.ts';
import type { Site } from '../../../src/scope/site.ts';
import type { Collector } from '../../../src/suite/collector.ts';
import type { Job } from '../../plan/job.ts';
import type { Typecheck } from '../../system/adopted.ts';
import { readIfPresent } from '../../system/rewrite-file.ts';
import { readText } from '../../system/text.ts';
import type { TypecheckOutcome, TypeFault } from '../../system/type-errors.ts';
import type { WorkerRuntime } from '../runtime.ts';
import { type Outlined, outlineOf } from './outline.ts';

const POLL_MS = 50;

async function awaitOutcome({ outcomeFile }: Typecheck, { channel }: WorkerRuntime): Promise<TypecheckOutcome> {
  // A large project takes the compiler longer than any pause may last.
  channel.send({ type: 'timeoutPaused', paused: true, hasOwnLimit: true });
  let text = readIfPresent(outcomeFile);
  for (; text === ''; text = readIfPresent(outcomeFile)) await new Promise((done) => realSetTimeout(done, POLL_MS));
  channel.send({ type: 'timeoutPaused', paused: false });
  return text ? JSON.parse(text) : { faults: [], problem: 'The compiler has not run. Type tests need "tmock run".' };
}

function siteAt(path: string, line: number, column: number): Site {
  return { stack: `Error\n    at ${path}:${line}:${column}` };
}

function report({ path, line, column, message }: TypeFault): void {
  recordFailure(message, { site: siteAt(path, line, column) });
}

function holds({ start, end }: Outlined, { line, column }: TypeFault): boolean {
  return (line > start.line || (line === start.line && column > start.column)) && line <= end.line;
}

/** The innermost suite or test that a fault lies in. */
function ownerOf(fault: TypeFault, nodes: readonly Outlined[]): Outlined | undefined {
  const node = nodes.findLast((one) => holds(one, fault));
  return node && (node.marks.skip || node.marks.todo ? node : (ownerOf(fault, node.children) ?? node));
}

/** Declares a test for each one that the file's syntax shows. It fails with the compiler's errors inside it. */
export async function declareTypeTests(
  { path, listOnly }: Job,
  typecheck: Typecheck,
  collector: Collector,
  runtime: WorkerRuntime,
): Promise<void> {
  const options = runtime.loader.layout.transformOptionsFor(path);
  const outline = runtime.withTimeoutPaused(() =>
    runtime.isolation.children.ignoring(() =>
      outlineOf(readText(path), path, options, new RegExp(typecheck.testNames)),
    ),
  );
  const { faults, problem } = listOnly ? { faults: [], problem: undefined } : await awaitOutcome(typecheck, runtime);
  if (problem) {
    recordFailure(problem, { site: {} });
    return;
  }
  const owned = faults
    .filter((fault) => fault.path === path)
    .map((fault) => ({ fault, owner: ownerOf(fault, outline) }));
  for (const { fault, owner } of owned)
    if (!owner || (owner.kind === 'suite' && !owner.marks.skip && !owner.marks.todo)) report(fault);

  const declare = (node: Outlined): void => {
    const site = siteAt(path, node.start.line, node.start.column + 1);
    const check = (): void => {
      for (const { fault, owner } of owned) if (owner === node) report(fault);
    };
    if (node.kind === 'test') collector.addTest(node.name, { ...node.marks }, site, check);
    else collector.addSuite(node.name, { ...node.marks }, site, () => node.children.forEach(declare));
  };
  outline.forEach(declare);
}
