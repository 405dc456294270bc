import { readText } from '../../system/text.ts';
import type { WorkerRuntime } from '../runtime.ts';
import { environmentOf } from './prepare-file.ts';

/** A bundler compiles in one way for a DOM and in another for a server, and the test file is the first to need that. */
export function chooseTransforms(path: string, { loader, setup }: WorkerRuntime): void {
  if (loader.transforms?.pipeline.kind !== 'bundler') return;
  try {
    loader.compiler.compileFor(environmentOf({ path, source: readText(path) }, setup.settings).name !== 'node');
  } catch {
    // Loading the file will report it.
  }
}
