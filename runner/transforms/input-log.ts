import { randomUUID } from 'node:crypto';
import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mkdirSync, renameSync } from '../system/real-fs.ts';
import { readText } from '../system/text.ts';
import { type Input, isUnchanged } from './inputs.ts';

const TYPE_LIBRARY = /[\\/]lib\.[\w.]+\.d\.ts$/;

/** Whether a tool that reads this file checks types, and so looks beyond the module that it is given. */
export function isTypeLibrary(path: string): boolean {
  return TYPE_LIBRARY.test(path);
}

/**
 * All that the tools of one pipeline have looked at, besides the modules that they were given. A tool may remember
 * what it has read, so every output counts as depending on all of it. Runs that race only ever add lines.
 */
export class InputLog {
  /** Undefined once the log cannot be written, and nothing may be stored. */
  generation: string | undefined;
  readonly #file: string;
  readonly #inputs = new Map<string, Input>();

  /** Takes up the stored log if it is for `key` and nothing in it has changed, and else starts a new generation. */
  constructor(
    readonly folder: string,
    key: string,
    variables: NodeJS.ProcessEnv,
  ) {
    this.#file = join(folder, 'inputs');
    this.generation = this.#takeUp(key, variables) ?? this.#start(key);
  }

  /** The project's files among the inputs. A type checker reads them all, and watch mode follows imports anyway. */
  get watched(): string[] {
    const inputs = [...this.#inputs.values()];
    const checksTypes = inputs.some(([, name]) => isTypeLibrary(name));
    const files = inputs
      .filter(([kind, name, state]) => kind === 'content' && state !== '' && !name.includes('node_modules'))
      .map(([, name]) => name);
    return checksTypes ? files.filter((name) => !/\.[cm]?[jt]sx?$/.test(name)) : files;
  }

  add(inputs: readonly Input[]): void {
    const added = inputs.map((input) => [JSON.stringify(input), input] as const);
    const lines = added.flatMap(([line]) => (this.#inputs.has(line) ? [] : `${line}\n`));
    for (const [line, input] of added) this.#inputs.set(line, input);
    try {
      if (lines.length > 0 && this.generation) appendFileSync(this.#file, lines.join(''));
    } catch {
      this.generation = undefined;
    }
  }

  #takeUp(key: string, variables: NodeJS.ProcessEnv): string | undefined {
    try {
      const [header = '', ...lines] = readText(this.#file).trimEnd().split('\n');
      const [storedKey, generation] = JSON.parse(header);
      const inputs = lines.map((line): [string, Input] => [line, JSON.parse(line)]);
      if (storedKey !== key || !inputs.every(([, input]) => isUnchanged(input, variables))) return undefined;
      for (const [line, input] of inputs) this.#inputs.set(line, input);
      return generation;
    } catch {
      return undefined;
    }
  }

  #start(key: string): string | undefined {
    const generation = randomUUID();
    try {
      mkdirSync(this.folder, { recursive: true });
      writeFileSync(`${this.#file}.${generation}`, `${JSON.stringify([key, generation])}\n`);
      renameSync(`${this.#file}.${generation}`, this.#file);
      return generation;
    } catch {
      return undefined;
    }
  }
}
