import type { Namespace } from '../../loader/interop.ts';
import type { Adoption } from './adoption.ts';

/** The main thread's half of a dialect. Only a project of that runner loads it. */
export interface Reader {
  /** Reads the configuration at `adoption.path`, and fills the adoption from it. */
  read(adoption: Adoption): Promise<void>;
  /** Makes an environment of a module that `adopted.globalSetups` lists with this role. */
  asEnvironment?(exports: Namespace, role: string, rootDir: string): object;
}
