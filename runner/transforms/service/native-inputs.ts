// What native code and Node's own resolver read, which the tracer cannot see.
import { dirname, join, resolve } from 'node:path';
import lazy from '../../system/lazy.cts';
import { foldersUpFrom } from '../../system/paths.ts';
import { isFile, statOf } from '../../system/real-fs.ts';
import type { Tracer } from './tracer.ts';

const COMPILER_SETTINGS = ['tsconfig.json', 'jsconfig.json', '.swcrc', 'package.json'];
/** Each package manager rewrites one of these when it installs anything. */
const INSTALL_STATE = ['.package-lock.json', '.modules.yaml', '.yarn-integrity', '.yarn-state.yml'];

export class NativeInputs {
  readonly #tracer: Tracer;
  readonly #seen = new Set<string>();

  constructor(tracer: Tracer) {
    this.#tracer = tracer;
  }

  /** Notes what may govern the files in a folder. */
  noteAround(start: string): void {
    for (const folder of foldersUpFrom(start)) {
      if (!this.#isNew(folder)) return;
      for (const name of COMPILER_SETTINGS) this.#tracer.noteFile(join(folder, name));
      this.#noteTsconfig(join(folder, 'tsconfig.json'));
      const packages = join(folder, 'node_modules');
      if (!statOf(packages)) continue;
      this.#tracer.note('listing', packages);
      for (const name of INSTALL_STATE) this.#tracer.noteFile(join(packages, name));
    }
  }

  #isNew(path: string): boolean {
    return this.#seen.size < this.#seen.add(path).size;
  }

  /** Parsing it reads the files that it extends. */
  #noteTsconfig(path: string): void {
    if (!isFile(path) || !this.#isNew(path)) return;
    try {
      for (const reference of lazy.getTsconfig().parseTsconfig(path).references ?? []) {
        const target = resolve(dirname(path), reference.path);
        this.#noteTsconfig(isFile(target) ? target : join(target, 'tsconfig.json'));
      }
    } catch {
      // The tool that needs it will say what is wrong.
    }
  }
}
